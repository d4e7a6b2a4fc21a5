package org.epibound.bound.course;

import java.io.Serializable;
import org.epibound.model.StepKernels;
import org.epibound.model.StepKernels.Shape;

/**
 * What one {@link Tile}'s messages have sent that is still on its way. Successive trails share
 * their slices, so a step writes one slice however long the kernel is.
 *
 * @param initial what the cases at time 0 sent
 * @param slices what was sent in each recent step, latest first
 * @param waiting what has outlived the kernel's head and has not yet arrived
 */
record Trail(float[] initial, float[][] slices, float[] waiting) implements Serializable {
  // Adding and subtracting this rounds a fading tail to 0 before it turns subnormal and slow.
  private static final float FLUSH = 1e-28f;

  /**
   * Starts a trail from what the cases at time 0 send, and leaves what arrives in the first step.
   */
  static Trail start(Tile tile, StepKernels kernels, float[] segment) {
    var trail = new Trail(take(tile, segment), new float[0][], new float[tile.members().length]);
    give(tile, trail.arriving(tile, kernels, 1), segment);
    return trail;
  }

  /** Replaces what each message has just sent, in {@code segment}, by what arrives in this step. */
  Trail advance(Tile tile, StepKernels kernels, int step, float[] segment) {
    float[][] recent = new float[Math.min(slices.length + 1, kernels.length())][];
    recent[0] = take(tile, segment);
    System.arraycopy(slices, 0, recent, 1, recent.length - 1);
    float[] arrivals = new Trail(initial, recent, waiting).arriving(tile, kernels, step);
    float[] stillWaiting = waiting;
    if (recent.length == kernels.length()) {
      float[] oldest = recent[recent.length - 1];
      stillWaiting =
          tile.isBlended()
              ? release(tile.tails(), tile.releases(), oldest, arrivals)
              : release(kernels.shapes().get(tile.kernel()), oldest, arrivals);
    }
    give(tile, arrivals, segment);
    return new Trail(initial, recent, stillWaiting);
  }

  private float[] arriving(Tile tile, StepKernels kernels, int step) {
    float[] lower = convolve(kernels.shapes().get(tile.kernel()), step);
    if (tile.isBlended()) {
      mix(lower, convolve(kernels.above(tile.kernel()), step), tile.blends());
    }
    return lower;
  }

  private float[] convolve(Shape shape, int step) {
    float[] sum = new float[initial.length];
    float[] head = shape.head();
    add(sum, shape.jumps()[step], initial);
    int lag = 0;
    while (lag < slices.length && head[lag] == 0) {
      lag++;
    }
    for (; lag + 4 <= slices.length; lag += 4) {
      addFour(sum, head, lag);
    }
    for (; lag < slices.length; lag++) {
      add(sum, head[lag], slices[lag]);
    }
    return sum;
  }

  private void addFour(float[] sum, float[] head, int lag) {
    float shareA = head[lag];
    float shareB = head[lag + 1];
    float shareC = head[lag + 2];
    float shareD = head[lag + 3];
    float[] a = slices[lag];
    float[] b = slices[lag + 1];
    float[] c = slices[lag + 2];
    float[] d = slices[lag + 3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += shareA * a[i] + shareB * b[i] + shareC * c[i] + shareD * d[i];
    }
  }

  private static void add(float[] sum, float share, float[] slice) {
    if (share > 0) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += share * slice[i];
      }
    }
  }

  private static void mix(float[] lower, float[] upper, float[] blends) {
    for (int i = 0; i < lower.length; i++) {
      lower[i] += blends[i] * (upper[i] - lower[i]);
    }
  }

  private float[] release(Shape shape, float[] oldest, float[] arrivals) {
    float tail = shape.tail();
    float release = Tile.release(shape.tailStart(), tail);
    float[] old = waiting;
    float[] next = new float[old.length];
    add(arrivals, release, old);
    for (int i = 0; i < next.length; i++) {
      next[i] = old[i] - release * old[i] + tail * oldest[i] + FLUSH - FLUSH;
    }
    return next;
  }

  private float[] release(float[] tails, float[] releases, float[] oldest, float[] arrivals) {
    float[] old = waiting;
    float[] next = new float[old.length];
    for (int i = 0; i < next.length; i++) {
      arrivals[i] += releases[i] * old[i];
    }
    for (int i = 0; i < next.length; i++) {
      next[i] = old[i] - releases[i] * old[i] + tails[i] * oldest[i] + FLUSH - FLUSH;
    }
    return next;
  }

  private static float[] take(Tile tile, float[] segment) {
    int[] members = tile.members();
    float[] values = new float[members.length];
    if (isRun(members)) {
      System.arraycopy(segment, members[0], values, 0, values.length);
    } else {
      for (int i = 0; i < values.length; i++) {
        values[i] = segment[members[i]];
      }
    }
    return values;
  }

  private static void give(Tile tile, float[] values, float[] segment) {
    int[] members = tile.members();
    if (isRun(members)) {
      System.arraycopy(values, 0, segment, members[0], values.length);
    } else {
      for (int i = 0; i < values.length; i++) {
        segment[members[i]] = values[i];
      }
    }
  }

  private static boolean isRun(int[] members) {
    return members[members.length - 1] - members[0] == members.length - 1;
  }
}
