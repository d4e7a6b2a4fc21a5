package org.epibound.bound;

import java.io.Serializable;
import org.epibound.network.Block;

/**
 * A block between the rounds of a {@link PacedRule}.
 *
 * @param messages for each contact, the outward and then the inward one; empty at first
 * @param totals what these messages come to for each own person
 * @param changes each own person's relative change in the last round
 */
public record PacedState(double[] messages, double[] totals, float[] changes, double[] report)
    implements Serializable {
  /** Every message starts at 0. */
  public static PacedState start(double[] totals) {
    return new PacedState(new double[0], totals, new float[totals.length], new double[0]);
  }

  public PacedState detach() {
    return new PacedState(messages.clone(), totals.clone(), changes.clone(), report);
  }

  /** The messages for a round to overwrite, which the first round allocates. */
  public double[] messagesToRenew(Block block) {
    return messages.length == 0 ? new double[2 * block.contacts()] : messages;
  }
}
