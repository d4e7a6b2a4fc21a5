package org.epibound.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * From the infections in each step, how many have passed a stage of the disease by any time, on the
 * grid or not.
 */
public final class Readout {
  private static final double NEGLIGIBLE = 1e-7;
  private static final double SLACK = 1e-9;

  /**
   * The count at one time is {@code initial} times the cases at time 0, plus {@code settled} times
   * all later infections up to {@code step}, less {@code pending[m]} times those of {@code step -
   * m}.
   */
  public record Weights(int step, double initial, double settled, double[] pending)
      implements Serializable {
    /** {@code infected[n]} counts everyone infected by step {@code n}. */
    public double applyTo(double[] infected) {
      double count = initial * infected[0] + settled * (infected[step] - infected[0]);
      for (int lag = 0; lag < Math.min(pending.length, step); lag++) {
        count -= pending[lag] * (infected[step - lag] - infected[step - lag - 1]);
      }
      return count;
    }
  }

  /** The weights of the three stages at one time. */
  public record Moment(double time, Weights infected, Weights infectious, Weights recovered)
      implements Serializable {
    public int step() {
      return infected.step;
    }

    /** How many past steps' infections it takes. */
    public int reach() {
      return Math.min(
          step(), Math.max(1, Math.max(infectious.pending.length, recovered.pending.length)));
    }
  }

  private final double step;
  private final int steps;
  private final boolean discrete;
  private final Stage infection = new Stage(Discrete.ZERO);
  private final Stage onset;
  private final Stage recovery;

  public Readout(Disease disease, double step, int steps) {
    this.step = step;
    this.steps = steps;
    discrete = KernelGrid.isDiscrete(disease);
    onset = new Stage(disease.latent());
    boolean never = Double.isInfinite(disease.recovery().mean());
    double spacing = Math.min(step / StepKernel.FINE, step * steps / 1024);
    recovery =
        new Stage(
            never
                ? Discrete.NEVER
                : Convolution.sum(
                    disease.latent(), disease.recovery(), spacing, step * (steps + 1)));
  }

  /** The steps that it takes to reach a time. */
  public static int stepsTo(double time, double step) {
    return (int) Math.min(Integer.MAX_VALUE, Math.max(0, Math.ceil(time / step - SLACK)));
  }

  public Moment at(double time) {
    return new Moment(time, infection.at(time), onset.at(time), recovery.at(time));
  }

  private final class Stage {
    private final WaitingTime delay;
    private final double settled;
    // Most times lie at one of a few offsets from the grid.
    private final Map<Long, double[]> pendingByOffset = new HashMap<>();

    Stage(WaitingTime delay) {
      this.delay = delay;
      settled = delay.cdf(Double.MAX_VALUE / 2);
    }

    Weights at(double time) {
      int last = stepsTo(time, step);
      long early = Math.max(0, Math.round((last - time / step) / SLACK));
      return new Weights(
          last, delay.cdf(time), settled, pendingByOffset.computeIfAbsent(early, this::pending));
    }

    private double[] pending(long early) {
      double[] pending = new double[steps];
      for (int lag = 0; lag < steps; lag++) {
        double age = (lag - (double) early * SLACK) * step;
        pending[lag] =
            settled
                - (discrete ? delay.cdf(age + 2 * SLACK * step) : delay.meanCdf(age, age + step));
        if (pending[lag] < NEGLIGIBLE) {
          return Arrays.copyOf(pending, lag);
        }
      }
      return pending;
    }
  }
}
