package org.epibound.network;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaRDD;
import org.epibound.network.Layout.Numbering;
import scala.Tuple2;

/**
 * The share of wedges, two contacts of one person, that a third contact closes into a triangle. A
 * large network has too many wedges to check, so there a sample stands in.
 */
public record Clustering(double coefficient, boolean sampled) {
  private static final double MOST_WEDGES = 1_000_000;

  public static Clustering of(Layout layout, Workspace workspace) {
    return of(layout, MOST_WEDGES, workspace);
  }

  public static Clustering of(Layout layout, double mostWedges, Workspace workspace) {
    double wedges =
        Layout.total(
            layout
                .blocks()
                .map(block -> Arrays.stream(block.degrees()).map(d -> d * (d - 1) / 2).toArray()));
    double share = Math.min(1, mostWedges / wedges);
    Numbering numbering = layout.numbering();
    try (Workspace scratch = workspace.child()) {
      JavaRDD<Neighbours> known =
          scratch.cache(
              "neighbours",
              Post.zip(
                  layout.blocks(),
                  layout.viewNumbers(),
                  (block, numbers) -> new Neighbours(block.index(), Adjacency.of(block), numbers)));
      var questions =
          Post.deliver(
              known.flatMapToPair(own -> own.wedges(share, numbering)), layout.partitions());
      List<long[]> tallies =
          Post.zip(known, questions, (own, inbox) -> own.tally(inbox, numbering)).collect();
      long asked = tallies.stream().mapToLong(tally -> tally[0]).sum();
      long closed = tallies.stream().mapToLong(tally -> tally[1]).sum();
      return new Clustering(asked == 0 ? 0 : (double) closed / (double) asked, share < 1);
    }
  }

  private record Neighbours(int block, Adjacency adjacency, double[] numbers)
      implements Serializable {
    /** Sends each chosen wedge's two ends to the block of the first. */
    Iterator<Tuple2<Integer, long[]>> wedges(double share, Numbering numbering) {
      var asked = new PairMail(numbering.blocks());
      var random = new SplittableRandom(block);
      double logMiss = Math.log1p(-share);
      // Counts the wedges to pass over before the next chosen one.
      double skip = 0;
      for (int person = 0; person < numbering.size(block); person++) {
        int start = adjacency.starts()[person];
        for (int second = 1; second < adjacency.degree(person); second++) {
          for (;
              skip < second;
              skip += 1 + Math.floor(Math.log(1 - random.nextDouble()) / logMiss)) {
            long one = (long) numbers[adjacency.neighbours()[start + (int) skip]];
            asked.add(
                numbering.blockOf(one),
                one,
                (long) numbers[adjacency.neighbours()[start + second]]);
          }
          skip -= second;
        }
      }
      return asked.mail();
    }

    /** How many wedges were asked about, and how many of them are closed. */
    long[] tally(List<long[]> inbox, Numbering numbering) {
      long[] tally = new long[2];
      long first = numbering.first(block);
      int people = numbering.size(block);
      for (long[] ends : inbox) {
        for (int end = 0; end < ends.length; end += 2) {
          int person = (int) (ends[end] - first);
          long other = ends[end + 1];
          // Ghosts are in the order of their numbers.
          int place =
              other >= first && other < first + people
                  ? (int) (other - first)
                  : Arrays.binarySearch(numbers, people, numbers.length, (double) other);
          int[] starts = adjacency.starts();
          tally[0]++;
          tally[1] +=
              Arrays.binarySearch(adjacency.neighbours(), starts[person], starts[person + 1], place)
                      >= 0
                  ? 1
                  : 0;
        }
      }
      return tally;
    }
  }
}
