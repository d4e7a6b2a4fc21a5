package org.epibound.ensemble;

import java.util.function.DoublePredicate;

/** Bisection over the bits of a double: full relative precision at any magnitude in 64 steps. */
final class Roots {
  private Roots() {}

  /** The last value from {@code low >= 0} to {@code high} before a condition stops holding. */
  static double lastWhere(DoublePredicate holds, double low, double high) {
    if (holds.test(high)) {
      return high;
    }
    long inside = Double.doubleToLongBits(low);
    long outside = Double.doubleToLongBits(high);
    while (outside - inside > 1) {
      long middle = (inside + outside) >>> 1;
      if (holds.test(Double.longBitsToDouble(middle))) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return Double.longBitsToDouble(inside);
  }
}
