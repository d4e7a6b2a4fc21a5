package org.epibound.ensemble;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Eight-point Gauss-Legendre nodes on one interval. */
final class Panel {
  private static final GaussIntegrator UNIT = new GaussIntegratorFactory().legendre(8, 0, 1);

  private Panel() {}

  @FunctionalInterface
  interface Visitor {
    void accept(double point, double weight);
  }

  static void visit(double from, double to, Visitor visitor) {
    double width = to - from;
    for (int node = 0; node < UNIT.getNumberOfPoints(); node++) {
      visitor.accept(from + width * UNIT.getPoint(node), width * UNIT.getWeight(node));
    }
  }
}
