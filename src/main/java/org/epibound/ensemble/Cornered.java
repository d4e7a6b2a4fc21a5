package org.epibound.ensemble;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.epibound.model.Discrete;
import org.epibound.model.Disease;
import org.epibound.model.WaitingTime;

/** A waiting time that names one more corner, so that quadrature rules break there. */
record Cornered(WaitingTime time, double corner) implements WaitingTime {
  /**
   * A kernel grid scales itself by what is transmitted after its end. As a function of the
   * infectious period that has a kink, which costs about 1e-5 unless the rule breaks at it.
   */
  static Disease at(double end, Disease disease) {
    return disease.recovery() instanceof Discrete || disease.recovery().survival(end) < 1e-9
        ? disease
        : Disease.of(
            disease.transmission(),
            new Cornered(disease.recovery(), end),
            disease.latent(),
            disease.frailty());
  }

  @Override
  public double[] corners() {
    return DoubleStream.concat(Arrays.stream(time.corners()), DoubleStream.of(corner))
        .sorted()
        .toArray();
  }

  @Override
  public double hazardBy(double moment) {
    return time.hazardBy(moment);
  }

  @Override
  public double timeAtHazard(double hazard) {
    return time.timeAtHazard(hazard);
  }

  @Override
  public double mean() {
    return time.mean();
  }

  @Override
  public double meanCdf(double from, double to) {
    return time.meanCdf(from, to);
  }
}
