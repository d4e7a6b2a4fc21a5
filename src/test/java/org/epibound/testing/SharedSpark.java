package org.epibound.testing;

import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** The one SparkSession that all tests share, because starting one takes seconds. */
public final class SharedSpark {
  private SharedSpark() {}

  public static SparkSession session() {
    return SparkSession.builder()
        .master("local[2]")
        .appName("epibound-tests")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .getOrCreate();
  }

  public static JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(session().sparkContext());
  }

  /** The ids of the RDDs that are cached now. */
  public static Set<Integer> cached() {
    return Set.copyOf(context().getPersistentRDDs().keySet());
  }
}
