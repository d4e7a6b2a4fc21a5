package org.epibound.analysis;

import static org.epibound.model.Numbers.significant;

import java.util.OptionalDouble;
import org.apache.spark.api.java.JavaRDD;
import org.epibound.bound.linear.Threshold;
import org.epibound.model.Convergence.Limits;
import org.epibound.model.Option;
import org.epibound.results.Findings;

/** The part of a run that {@code --threshold} asks for. */
public final class ThresholdPart {
  public static final Option<Boolean> THRESHOLD =
      Option.flag(
          "threshold", "Also say whether an outbreak can take off, and what would stop it.");

  /** Like households give nearly equal eigenvalues, which make each further digit slow. */
  private static final double TOLERANCE_FACTOR = 1000;

  private ThresholdPart() {}

  /** Adds the findings, and returns each person's centrality. */
  static JavaRDD<double[]> solve(Study study, Limits limits) {
    study.workspace().progress().say("threshold: finding the spectral radius");
    var looser =
        new Limits(Math.min(1e-3, TOLERANCE_FACTOR * limits.tolerance()), limits.maxRounds());
    var threshold = new Threshold(study.population(), study.disease(), looser, study.workspace());
    double radius = threshold.radius();
    OptionalDouble factor = threshold.criticalFactor();

    Findings findings = study.findings();
    findings.put("spectral_radius", radius);
    factor.ifPresent(value -> findings.put("critical_weight_factor", value));
    findings.put("critical_coverage", threshold.criticalCoverage());
    String scaling =
        factor.isPresent()
            ? "It would be 1 with all weights multiplied by " + significant(factor.getAsDouble(), 3)
            : "No factor on the weights brings it to 1";
    findings.say(
        "Threshold",
        radius > 1
            ? "spectral radius %s: above 1, so a large outbreak cannot be ruled out. %s. Immunising %s%% of people at random brings it to 1."
                .formatted(
                    significant(radius, 4),
                    scaling,
                    significant(100 * threshold.criticalCoverage(), 3))
            : "spectral radius %s: not above 1, so loops cannot keep an outbreak growing. %s."
                .formatted(significant(radius, 4), scaling));
    return threshold.centrality();
  }
}
