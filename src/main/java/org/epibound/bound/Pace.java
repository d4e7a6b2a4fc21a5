package org.epibound.bound;

import java.io.Serializable;
import java.util.List;
import org.epibound.model.Convergence;

/**
 * Steers a fixed-point iteration, and lets it leap ahead when that is safe.
 *
 * <p>When each round's change is nearly the last one's times a steady rate below 1, the changes
 * still to come form a geometric series, and one round can take them all. A leap alters only the
 * path: the recursion has one fixed point that the initial cases can reach, and the loop ends only
 * after ordinary rounds have shown a small error.
 *
 * @param size the squared length of the last round's changes
 * @param rate the last round's changes as a multiple of those before
 * @param leap how many times its own change the next round adds; 0 for an ordinary round
 */
public record Pace(Convergence convergence, double size, double rate, double leap, int leaps)
    implements Serializable {
  // After so many leaps plain rounds take over, which always converge.
  private static final int MOST_LEAPS = 50;

  public static Pace start(Convergence.Limits limits) {
    return new Pace(Convergence.start(limits), 0, 0, 0, 0);
  }

  /** A block's report, from each person's relative change in this round and in the one before. */
  public static double[] report(float[] changes, float[] earlier) {
    double largest = 0;
    double size = 0;
    double overlap = 0;
    for (int person = 0; person < changes.length; person++) {
      double change = changes[person];
      largest = Math.abs(change) <= largest ? largest : Math.abs(change);
      size += change * change;
      overlap += change * earlier[person];
    }
    return new double[] {largest, size, overlap};
  }

  /**
   * Moves this round's new messages further on, in place. One that is 0 stays 0 and no other
   * becomes 0, which keeps the right fixed point.
   */
  public void leapIfDue(double[] messages, double[] old) {
    for (int i = 0; leap > 0 && i < messages.length; i++) {
      double ahead = messages[i] + leap * (messages[i] - old[i]);
      messages[i] = Math.min(Odds.CERTAIN_MESSAGE, Math.max(ahead, messages[i] / 2));
    }
  }

  public Pace after(List<double[]> reports) {
    if (leap > 0) {
      return new Pace(convergence.afterLeap(rate), 0, 0, 0, leaps + 1);
    }
    Convergence next = convergence.after(reports.stream().mapToDouble(r -> r[0]).max().orElse(0));
    double nextSize = reports.stream().mapToDouble(report -> report[1]).sum();
    double overlap = reports.stream().mapToDouble(report -> report[2]).sum();
    double nextRate = size > 0 ? overlap / size : 0;
    double slack = 1 - nextRate;
    // A leap multiplies whatever does not follow the series by 1 / slack.
    double stray = Math.sqrt(Math.max(0, 1 - nextRate * overlap / nextSize));
    boolean worthwhile =
        leaps < MOST_LEAPS
            && nextRate > 0.2
            && next.error() * Math.pow(nextRate, 4) > next.limits().tolerance();
    boolean safe =
        slack > 0 && stray < 0.2 * slack && Math.abs(nextRate - rate) < 0.1 * slack * slack;
    return new Pace(next, nextSize, nextRate, worthwhile && safe ? nextRate / slack : 0, leaps);
  }
}
