package org.epibound.bound;

import java.io.Serializable;
import org.epibound.model.Convergence;
import org.epibound.network.Block;

/** One round of Karrer and Newman's Eq. 24, in {@link Odds}. */
public final class FinalSizeRule
    implements PacedRule<FinalSizeRule.Constants, FinalSizeRule.State> {
  private static final long serialVersionUID = 1L;

  public record Constants(Couplings couplings, LocalSpread local) implements Serializable {}

  /**
   * A block between rounds.
   *
   * @param messages for each contact, the odds of passing outward and then inward
   * @param odds each own person's odds of infection, given these messages
   * @param changes each own person's relative change in the last round
   */
  public record State(double[] messages, double[] odds, float[] changes, double[] report)
      implements Serializable {}

  /** Nothing has been passed on yet. Any other start can end in a second, wrong fixed point. */
  public static State start(Block block, Constants constants) {
    double[] odds = constants.couplings.seeds().clone();
    constants.local.addTo(odds);
    return new State(new double[2 * block.contacts()], odds, new float[odds.length], new double[0]);
  }

  @Override
  public double[] shared(State state) {
    return state.odds;
  }

  @Override
  public State advance(Block block, Constants constants, State state, double[] view, Pace pace) {
    double[] messages = pass(block, constants.couplings, state.messages, view);
    pace.leapIfDue(messages, state.messages);
    double[] odds = gather(block, constants.couplings.seeds(), messages);
    constants.local.addTo(odds);
    float[] changes = new float[odds.length];
    for (int person = 0; person < odds.length; person++) {
      double before = state.odds[person];
      double after = odds[person];
      changes[person] = (float) Convergence.change(Odds.chance(before), Odds.chance(after));
    }
    return new State(messages, odds, changes, Pace.report(changes, state.changes));
  }

  private static double[] pass(Block block, Couplings couplings, double[] old, double[] view) {
    int[] near = block.near();
    int[] far = block.far();
    double[] outward = couplings.outward();
    double[] inward = couplings.inward();
    double[] messages = new double[old.length];
    for (int contact = 0; contact < near.length; contact++) {
      messages[2 * contact] =
          Odds.message(outward[contact], view[near[contact]], old[2 * contact + 1]);
      messages[2 * contact + 1] =
          Odds.message(inward[contact], view[far[contact]], old[2 * contact]);
    }
    return messages;
  }

  /** Each own person's odds from their seed and all the messages that reach them. */
  public static double[] gather(Block block, double[] seeds, double[] messages) {
    int[] near = block.near();
    int[] far = block.far();
    double[] odds = seeds.clone();
    for (int contact = 0; contact < block.inner(); contact++) {
      odds[far[contact]] = Odds.either(odds[far[contact]], messages[2 * contact]);
      odds[near[contact]] = Odds.either(odds[near[contact]], messages[2 * contact + 1]);
    }
    for (int contact = block.inner(); contact < near.length; contact++) {
      odds[near[contact]] = Odds.either(odds[near[contact]], messages[2 * contact + 1]);
    }
    Odds.capPeople(odds);
    return odds;
  }

  @Override
  public double[] report(State state) {
    return state.report;
  }
}
