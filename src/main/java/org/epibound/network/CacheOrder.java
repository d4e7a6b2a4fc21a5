package org.epibound.network;

import java.util.Arrays;

/**
 * Reorders a block's contacts so that a round's look-ups hit the processor's caches. Contacts are
 * grouped by a range of far ends that fits the last cache, and within it by a range of near ends
 * that fits the second. On a random network this makes a round two to three times as fast.
 */
final class CacheOrder {
  private static final int NEAR_BITS = 14;
  private static final int FAR_BITS = 19;

  private CacheOrder() {}

  /** Sorts in place a block that is sorted by far end, and that nobody else has seen yet. */
  static Block sort(Block block) {
    if (block.people() > 1 << NEAR_BITS) {
      sort(block, 0, block.inner());
      sort(block, block.inner(), block.contacts());
    }
    return block;
  }

  private static void sort(Block block, int from, int to) {
    int[] far = block.far();
    for (int start = from, end = from; start < to; start = end) {
      while (end < to && far[end] >> FAR_BITS == far[start] >> FAR_BITS) {
        end++;
      }
      int[] places = placesByNearRange(block, start, end);
      move(block.near(), start, places);
      move(far, start, places);
      move(block.outward(), start, places);
      if (!block.isUndirected()) {
        move(block.inward(), start, places);
      }
    }
  }

  /** A stable counting sort. */
  private static int[] placesByNearRange(Block block, int from, int to) {
    int[] near = block.near();
    int[] next = new int[(block.people() >> NEAR_BITS) + 2];
    next[0] = from;
    for (int contact = from; contact < to; contact++) {
      next[(near[contact] >> NEAR_BITS) + 1]++;
    }
    for (int range = 1; range < next.length; range++) {
      next[range] += next[range - 1];
    }
    int[] places = new int[to - from];
    for (int contact = from; contact < to; contact++) {
      places[contact - from] = next[near[contact] >> NEAR_BITS]++;
    }
    return places;
  }

  private static void move(int[] values, int from, int[] places) {
    int[] old = Arrays.copyOfRange(values, from, from + places.length);
    for (int i = 0; i < places.length; i++) {
      values[places[i]] = old[i];
    }
  }

  private static void move(double[] values, int from, int[] places) {
    double[] old = Arrays.copyOfRange(values, from, from + places.length);
    for (int i = 0; i < places.length; i++) {
      values[places[i]] = old[i];
    }
  }
}
