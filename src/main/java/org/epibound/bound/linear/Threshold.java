package org.epibound.bound.linear;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.apache.spark.api.java.JavaRDD;
import org.epibound.bound.Couplings;
import org.epibound.bound.Supersteps;
import org.epibound.bound.Supersteps.Outcome;
import org.epibound.model.Convergence.Limits;
import org.epibound.model.Disease;
import org.epibound.model.NotConvergedException;
import org.epibound.network.Population;
import org.epibound.network.Workspace;

/** The spectral radius of the weighted non-backtracking operator: below 1, outbreaks stay small. */
public final class Threshold {
  /** Factors on the weights are sought between the inverse of this and this. */
  private static final double LARGEST_FACTOR = 1e9;

  private static final int MOST_TRIALS = 60;
  private static final double FLAT = 1e-3;

  private final Population population;
  private final Disease disease;
  private final Workspace workspace;
  private final Outcome<PowerRule.State, PowerSearch> found;

  public Threshold(Population population, Disease disease, Limits limits, Workspace workspace) {
    this.population = population;
    this.disease = disease;
    this.workspace = workspace;
    found =
        search(
            1,
            new Outcome<>(population.blocks().map(PowerRule::start), PowerSearch.start(limits)),
            workspace);
  }

  public double radius() {
    return found.control().radius();
  }

  /** The share of people to immunise at random, on top of those who are, for a radius of 1. */
  public double criticalCoverage() {
    return Math.max(0, 1 - 1 / radius());
  }

  /** How strongly the leading mode reaches each person, with 1 for the most central. */
  public JavaRDD<double[]> centrality() {
    JavaRDD<double[]> totals = found.states().map(PowerRule.State::totals);
    double largest = totals.map(own -> Arrays.stream(own).max().orElse(0)).reduce(Math::max);
    return totals.map(
        own -> Arrays.stream(own).map(total -> largest > 0 ? total / largest : 0).toArray());
  }

  /**
   * The factor on all weights at which the radius is 1, by secants between logarithms. Empty if
   * there is none, as on a forest, or where transmissibility cannot rise or fall far enough.
   */
  public OptionalDouble criticalFactor() {
    if (radius() == 0) {
      return OptionalDouble.empty();
    }
    double tolerance = found.control().convergence().limits().tolerance();
    double reach = Math.log(LARGEST_FACTOR);
    double below = Double.NEGATIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    double at = 0;
    double excess = Math.log(radius());
    double slope = 1;
    Outcome<PowerRule.State, PowerSearch> latest = found;
    Workspace latestSpace = workspace.child();
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      below = excess < 0 ? at : below;
      above = excess < 0 ? above : at;
      double move = -excess / Math.max(slope, FLAT);
      // A radius that only tends to 1, as a ring's does, has gone flat by the time it is near.
      boolean hopeless =
          (slope < FLAT && Math.abs(excess) < FLAT) || below >= reach || above <= -reach;
      if (hopeless || Math.abs(move) < 10 * tolerance) {
        latestSpace.close();
        return hopeless ? OptionalDouble.empty() : OptionalDouble.of(Math.exp(at + move));
      }
      double next = Math.max(-reach, Math.min(reach, at + move));
      next = next > below && next < above ? next : (below + above) / 2;
      Workspace space = workspace.child();
      latest =
          search(Math.exp(next), new Outcome<>(latest.states(), latest.control().again()), space);
      latestSpace.close();
      latestSpace = space;
      double nextExcess = Math.log(latest.control().radius());
      slope = (nextExcess - excess) / (next - at);
      at = next;
      excess = nextExcess;
    }
    throw new NotConvergedException("The critical factor on the weights did not converge.");
  }

  private Outcome<PowerRule.State, PowerSearch> search(
      double factor, Outcome<PowerRule.State, PowerSearch> start, Workspace space) {
    Disease shipped = disease;
    JavaRDD<Gains> gains =
        population.map(
            (block, traits) -> {
              Couplings couplings = Couplings.of(block.scaled(factor), traits, shipped);
              return new Gains(couplings.outward(), couplings.inward());
            });
    var end =
        Supersteps.run(
            "threshold",
            new PowerRule(),
            population.layout(),
            space.cache("gains", gains),
            start,
            space);
    end.control().convergence().require("The spectral radius");
    return end;
  }
}
