package org.epibound.network.generate;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/**
 * A generator without its loops and repeats, as loading leaves it. In a written table a repeat's
 * weights would add up when read back, and that is another network.
 */
public record Erasure(Generator raw) implements Generator {
  private static final long LINKS_PER_TASK = 1 << 20;

  public static Dataset<Row> table(GeneratedContacts network, SparkSession spark) {
    Generator generator = network.generator();
    return generator instanceof ConfigurationModel || generator instanceof SmallWorld
        ? new GeneratedContacts(network.spelling(), new Erasure(generator), network.seed())
            .table(spark)
        : network.table(spark);
  }

  @Override
  public long people() {
    return raw.people();
  }

  @Override
  public long expectedLinks() {
    return raw.expectedLinks();
  }

  @Override
  public JavaRDD<Link> links(SparkSession spark, long seed) {
    int tasks = (int) (1 + expectedLinks() / LINKS_PER_TASK);
    return raw.links(spark, seed)
        .mapPartitionsToPair(links -> pack(links, tasks))
        .groupByKey(tasks)
        .flatMap(parcels -> distinct(parcels._2()));
  }

  /** Each pair as its lower and then its higher number, addressed so that repeats meet. */
  private static Iterator<Tuple2<Integer, long[]>> pack(Iterator<Link> links, int tasks) {
    var parcels = new Int2ObjectOpenHashMap<LongArrayList>();
    links.forEachRemaining(
        link -> {
          if (link.src() != link.dst()) {
            int task = Math.floorMod(HashCommon.mix(link.src() + link.dst()), tasks);
            LongArrayList parcel = parcels.computeIfAbsent(task, key -> new LongArrayList());
            parcel.add(Math.min(link.src(), link.dst()));
            parcel.add(Math.max(link.src(), link.dst()));
          }
        });
    return ConfigurationModel.addressed(parcels);
  }

  private static Iterator<Link> distinct(Iterable<long[]> parcels) {
    var lower = new LongArrayList();
    var higher = new LongArrayList();
    for (long[] parcel : parcels) {
      for (int i = 0; i < parcel.length; i += 2) {
        lower.add(parcel[i]);
        higher.add(parcel[i + 1]);
      }
    }
    long[] src = lower.toLongArray();
    long[] dst = higher.toLongArray();
    LongArrays.radixSort(src, dst);
    return IntStream.range(0, src.length)
        .filter(i -> i == 0 || src[i] != src[i - 1] || dst[i] != dst[i - 1])
        .mapToObj(i -> Link.plain(src[i], dst[i]))
        .iterator();
  }
}
