package org.epibound.bound.linear;

import java.io.Serializable;
import org.epibound.bound.LocalSpread.Response;
import org.epibound.bound.Pace;
import org.epibound.bound.PacedRule;
import org.epibound.network.Block;

/** Solves a linear system of non-backtracking messages with a source at each person. */
record AdjointRule() implements PacedRule<AdjointRule.Constants, AdjointRule.State> {
  /**
   * Where no infection comes the system need not converge, since a supercritical pocket makes its
   * first case infinitely harmful. There, harm is counted up to this many infections.
   */
  private static final double MOST_IDLE_HARM = 1000;

  /** {@code idle} lists the messages that flow against a forward message of 0. */
  record Constants(Gains gains, double[] sources, int[] idle, Response local)
      implements Serializable {}

  /** {@code messages} is empty at first. */
  record State(double[] messages, double[] totals, float[] changes, double[] report)
      implements Serializable {}

  static State start(Constants constants) {
    return new State(
        new double[0], constants.sources, new float[constants.sources.length], new double[0]);
  }

  @Override
  public double[] shared(State state) {
    return state.totals;
  }

  @Override
  public State detach(State state) {
    return new State(
        state.messages.clone(), state.totals.clone(), state.changes.clone(), state.report);
  }

  @Override
  public State advance(Block block, Constants constants, State state, double[] view, Pace pace) {
    double[] messages =
        state.messages.length == 0 ? new double[2 * block.contacts()] : state.messages;
    constants.gains.renew(block, messages, view, pace::ahead);
    for (int message : constants.idle) {
      messages[message] = Math.min(messages[message], MOST_IDLE_HARM);
    }
    double[] totals = state.totals;
    System.arraycopy(constants.sources, 0, totals, 0, totals.length);
    Gains.totals(block, messages, totals);
    constants.local.addTo(totals, constants.local.byHazard(), totals.clone());
    var tally = new Pace.Tally(state.changes);
    for (int person = 0; person < totals.length; person++) {
      tally.add(person, view[person], totals[person]);
    }
    return new State(messages, totals, state.changes, tally.report());
  }

  @Override
  public double[] report(State state) {
    return state.report;
  }
}
