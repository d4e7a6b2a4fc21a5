package org.epibound.bound.course;

import java.util.Arrays;

/**
 * Copies and sums over a tile's messages. A {@code sum} may be longer than the slices added to it.
 */
final class Slices {
  private Slices() {}

  static float[][] copy(float[][] slices) {
    return Arrays.stream(slices).map(float[]::clone).toArray(float[][]::new);
  }

  static void add(float[] sum, float share, float[] slice) {
    if (share > 0) {
      for (int i = 0; i < slice.length; i++) {
        sum[i] += share * slice[i];
      }
    }
  }

  static void addProducts(float[] sum, float share, float[] factors, float[] slice) {
    for (int i = 0; i < factors.length; i++) {
      sum[i] += share * factors[i] * slice[i];
    }
  }
}
