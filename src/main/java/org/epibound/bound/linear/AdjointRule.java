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

  record State(double[] messages, double[] totals, float[] changes, double[] report)
      implements Serializable {}

  static State start(Block block, Constants constants) {
    return new State(
        new double[2 * block.contacts()],
        constants.sources,
        new float[block.people()],
        new double[0]);
  }

  @Override
  public double[] shared(State state) {
    return state.totals;
  }

  @Override
  public State advance(Block block, Constants constants, State old, double[] view, Pace pace) {
    double[] messages = constants.gains.apply(block, old.messages, view);
    for (int message = 0; pace.leap() > 0 && message < messages.length; message++) {
      messages[message] = pace.ahead(messages[message], old.messages[message]);
    }
    for (int message : constants.idle) {
      messages[message] = Math.min(messages[message], MOST_IDLE_HARM);
    }
    double[] totals = Gains.totals(block, messages, constants.sources.clone());
    constants.local.addTo(totals, constants.local.byHazard(), totals.clone());
    float[] changes = old.changes.clone();
    var tally = new Pace.Tally(changes);
    for (int person = 0; person < totals.length; person++) {
      tally.add(person, old.totals[person], totals[person]);
    }
    return new State(messages, totals, changes, tally.report());
  }

  @Override
  public double[] report(State state) {
    return state.report;
  }
}
