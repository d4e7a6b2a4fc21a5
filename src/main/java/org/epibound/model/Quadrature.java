package org.epibound.model;

import java.util.Arrays;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Points and weights that turn an integral or an expectation into a sum. */
public record Quadrature(double[] points, double[] weights) {
  static final Quadrature SHORT = gauss(4);
  private static final Quadrature PANEL = gauss(8);
  private static final double LEAST_HAZARD = 0x1p-70;
  private static final double MOST_HAZARD = 80;

  private static Quadrature gauss(int size) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(size, 0, 1);
    var unit = new Quadrature(new double[size], new double[size]);
    Arrays.setAll(unit.points, rule::getPoint);
    Arrays.setAll(unit.weights, rule::getWeight);
    return unit;
  }

  /**
   * A rule for {@code E[g(T)]}, good to about 1e-12 where {@code g} is smooth between {@code cuts}.
   * It integrates over the hazard, which is a unit exponential whatever the distribution, so
   * unbounded densities and long tails need no special care.
   */
  public static Quadrature over(WaitingTime time, double... cuts) {
    if (time instanceof Discrete discrete) {
      return new Quadrature(discrete.times(), discrete.masses());
    }
    TreeSet<Double> edges = new TreeSet<>();
    for (double edge = LEAST_HAZARD; edge < MOST_HAZARD; edge += Math.min(edge, 2)) {
      edges.add(edge);
    }
    for (double[] times : new double[][] {cuts, time.corners()}) {
      Arrays.stream(times).map(time::hazardBy).filter(h -> h < MOST_HAZARD).forEach(edges::add);
    }
    edges.remove(0.0);
    int size = edges.size() * PANEL.points.length;
    var rule = new Quadrature(new double[size], new double[size]);
    int next = 0;
    double from = 0;
    for (double to : edges) {
      for (int node = 0; node < PANEL.points.length; node++, next++) {
        double hazard = from + (to - from) * PANEL.points[node];
        rule.points[next] = time.timeAtHazard(Math.max(hazard, Double.MIN_NORMAL));
        rule.weights[next] = (to - from) * PANEL.weights[node] * Math.exp(-hazard);
      }
      from = to;
    }
    return rule;
  }

  public double mean(DoubleUnaryOperator function) {
    double sum = 0;
    double total = 0;
    for (int node = 0; node < points.length; node++) {
      sum += weights[node] * function.applyAsDouble(points[node]);
      total += weights[node];
    }
    // Dividing makes the mean of a constant exact, so that certain transmission stays certain.
    return sum / total;
  }

  /** The same weights on transformed points. */
  public Quadrature map(DoubleUnaryOperator transform) {
    return new Quadrature(Arrays.stream(points).map(transform).toArray(), weights);
  }

  double integral(DoubleUnaryOperator function, double from, double to) {
    return (to - from) * mean(point -> function.applyAsDouble(from + (to - from) * point));
  }
}
