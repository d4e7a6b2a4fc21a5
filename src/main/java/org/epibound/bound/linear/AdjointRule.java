package org.epibound.bound.linear;

import java.io.Serializable;
import org.epibound.bound.LocalSpread.Response;
import org.epibound.bound.Pace;
import org.epibound.bound.PacedRule;
import org.epibound.bound.PacedState;
import org.epibound.network.Block;

/** Solves a linear system of non-backtracking messages with a source at each person. */
record AdjointRule() implements PacedRule<AdjointRule.Constants> {
  /**
   * Where no infection comes the system need not converge, since a supercritical pocket makes its
   * first case infinitely harmful. There, harm is counted up to this many infections.
   */
  private static final double MOST_IDLE_HARM = 1000;

  /** {@code idle} lists the messages that flow against a forward message of 0. */
  record Constants(Gains gains, double[] sources, int[] idle, Response local)
      implements Serializable {}

  static PacedState start(Constants constants) {
    return PacedState.start(constants.sources);
  }

  @Override
  public PacedState advance(
      Block block, Constants constants, PacedState state, double[] view, Pace pace) {
    double[] messages = state.messagesToRenew(block);
    constants.gains.renew(block, messages, view, pace::ahead);
    for (int message : constants.idle) {
      messages[message] = Math.min(messages[message], MOST_IDLE_HARM);
    }
    double[] totals = state.totals();
    System.arraycopy(constants.sources, 0, totals, 0, totals.length);
    Gains.totals(block, messages, totals);
    constants.local.addTo(totals, constants.local.byHazard(), totals.clone());
    var tally = new Pace.Tally(state.changes());
    for (int person = 0; person < totals.length; person++) {
      tally.add(person, view[person], totals[person]);
    }
    return new PacedState(messages, totals, state.changes(), tally.report());
  }
}
