package org.epibound.bound.linear;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.epibound.model.Convergence;

/**
 * Steers the search for a spectral radius.
 *
 * <p>First come rounds of pruning, which silence every message that no loop feeds. That ends a
 * forest at exactly 0. Then follows power iteration, shifted so that it cannot oscillate.
 *
 * @param alive how many messages were left after the last round of pruning
 * @param radius the latest estimate
 * @param norm the sum of the current messages
 * @param milestones the estimates after 1, 2, 4, ... rounds of power iteration
 */
record PowerSearch(
    boolean pruning,
    double alive,
    double radius,
    double norm,
    double[] milestones,
    Convergence convergence)
    implements Serializable {
  /** The shift, as a share of the radius. */
  static final double SHIFT = 0.3;

  static PowerSearch start(Convergence.Limits limits) {
    return new PowerSearch(
        true, Double.POSITIVE_INFINITY, 0, 1, new double[0], Convergence.start(limits));
  }

  /** Goes on from this search's messages, for an operator with the same loops and other gains. */
  PowerSearch again() {
    return new PowerSearch(
        false, alive, radius, norm, new double[0], Convergence.start(convergence.limits()));
  }

  /** A report is the sum of the operator's result, of the next messages, and of the residual. */
  PowerSearch after(List<double[]> reports) {
    double[] sums = new double[3];
    reports.forEach(report -> Arrays.setAll(sums, i -> sums[i] + report[i]));
    if (pruning) {
      Convergence counted = sums[1] == 0 ? convergence.after(0) : convergence.afterLeap(0);
      return new PowerSearch(sums[1] < alive, sums[1], 0, sums[1], milestones, counted);
    }
    double estimate = sums[0];
    Convergence next = convergence.after(estimate > 0 ? sums[2] / estimate : 0);
    if (Integer.bitCount(next.rounds()) > 1) {
      return new PowerSearch(false, alive, estimate, sums[1], milestones, next);
    }
    double[] reached = Arrays.copyOf(milestones, milestones.length + 1);
    reached[milestones.length] = estimate;
    double limit = limitOfCrawl(reached, next);
    return Double.isNaN(limit)
        ? new PowerSearch(false, alive, estimate, sums[1], reached, next)
        : new PowerSearch(false, alive, limit, sums[1], reached, next.after(0));
  }

  /**
   * Where one loop feeds another that is just as strong, the error only halves as the rounds
   * double. Then the limit follows from that pattern. NaN if the estimates do not show it.
   */
  private static double limitOfCrawl(double[] estimates, Convergence convergence) {
    int last = estimates.length - 1;
    if (last < 3 || convergence.rounds() < 512) {
      return Double.NaN;
    }
    double limit = 2 * estimates[last] - estimates[last - 1];
    double earlier = 2 * estimates[last - 1] - estimates[last - 2];
    double ratio =
        (estimates[last] - estimates[last - 1]) / (estimates[last - 1] - estimates[last - 2]);
    boolean settled = Math.abs(limit - earlier) < convergence.limits().tolerance() * limit;
    return settled && Math.abs(ratio - 0.5) < 0.02 ? limit : Double.NaN;
  }
}
