package org.epibound.bound;

/**
 * Brings values into the cache by reading them. A loop this small has many misses under way at
 * once, where one with arithmetic waits for a few at a time.
 */
final class Prefetch {
  @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads.
  private static long sink;

  private Prefetch() {}

  static void both(double[] one, double[] other, int[] places, int from, int to) {
    long bits = 0;
    for (int i = from; i < to; i++) {
      bits ^=
          Double.doubleToRawLongBits(one[places[i]]) ^ Double.doubleToRawLongBits(other[places[i]]);
    }
    sink = bits;
  }
}
