package org.epibound.simulation;

import java.util.Arrays;
import org.epibound.model.Draws;

/** Finds who is ever infected. That is plain reachability, so it needs neither times nor a heap. */
final class FinalOutbreak extends Outbreak {
  // A bit for each person who is no longer susceptible; small enough to stay in the cache.
  private final long[] closed;
  private int visited;

  FinalOutbreak(WholeNetwork network, Draws draws) {
    super(network, draws);
    closed = new long[network.people() / Long.SIZE + 1];
  }

  @Override
  void clear() {
    Arrays.fill(closed, 0);
    visited = 0;
  }

  @Override
  void immunise(int person) {
    closed[person >>> 6] |= 1L << person;
  }

  @Override
  void infect(int person) {
    if (isOpen(person) == 1) {
      immunise(person);
      infected[size++] = person;
    }
  }

  @Override
  void spread() {
    while (visited < size) {
      int sources = Math.min(size - visited, Exposures.MOST_SOURCES);
      visit(exposures.find(realisationKey, infected, visited, sources));
      visited += sources;
    }
  }

  private void visit(int count) {
    long[] found = exposures.found;
    int open = 0;
    for (int i = 0; i < count; i++) {
      long exposure = found[i];
      found[open] = exposure;
      open += isOpen(exposures.target(exposure));
    }
    for (int i = 0; i < open; i++) {
      if (exposures.transmits(found[i])) {
        infect(exposures.target(found[i]));
      }
    }
  }

  private int isOpen(int person) {
    return (int) (~closed[person >>> 6] >>> person) & 1;
  }
}
