package org.epibound.simulation;

import java.io.Serializable;
import java.util.Arrays;
import org.epibound.network.Block;
import org.epibound.network.Population;
import org.epibound.network.Traits;

/**
 * How large a {@link WholeNetwork} would be, at most.
 *
 * @param slots directions of contacts
 */
record Footprint(long people, long slots, long bytes, long largestBlockBytes)
    implements Serializable {
  static Footprint of(Population population) {
    return population.map(Footprint::of).reduce(Footprint::plus);
  }

  private static Footprint of(Block block, Traits traits) {
    long slots = (long) block.contacts() + block.inner();
    double[] weights = block.outward();
    boolean unweighted =
        block.isUndirected()
            && traits.infectivity().isCommon()
            && traits.susceptibility().isCommon()
            && Arrays.stream(weights).allMatch(weight -> weight == weights[0]);
    long bytes = slots * (unweighted ? 4 : 12) + 20L * block.people();
    return new Footprint(block.people(), slots, bytes, bytes);
  }

  private Footprint plus(Footprint other) {
    return new Footprint(
        people + other.people,
        slots + other.slots,
        bytes + other.bytes,
        Math.max(largestBlockBytes, other.largestBlockBytes));
  }
}
