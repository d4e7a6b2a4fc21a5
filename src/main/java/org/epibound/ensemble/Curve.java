package org.epibound.ensemble;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/**
 * A time course at the output times.
 *
 * @param columns in the order of the {@code curve} table, without its times
 */
public record Curve(double[] times, Map<String, double[]> columns, double step) {
  public double[] column(String name) {
    return Objects.requireNonNull(columns.get(name), name);
  }

  /** The largest difference in a share of the population. */
  double distanceTo(Curve other) {
    double largest = 0;
    for (String name : Arrays.asList("susceptible", "exposed", "infectious", "recovered")) {
      for (int row = 0; row < times.length; row++) {
        largest = Math.max(largest, Math.abs(column(name)[row] - other.column(name)[row]));
      }
    }
    return largest;
  }
}
