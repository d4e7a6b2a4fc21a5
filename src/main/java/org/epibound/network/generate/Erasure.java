package org.epibound.network.generate;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.least;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Erases loops and repeats from a generated table, as loading does. Left in, a repeat's weights
 * would add up when the table is read back, and that is another network.
 */
public final class Erasure {
  private Erasure() {}

  public static Dataset<Row> table(GeneratedContacts network, SparkSession spark) {
    Dataset<Row> links = network.table(spark);
    Generator generator = network.generator();
    if (!(generator instanceof ConfigurationModel || generator instanceof SmallWorld)) {
      return links;
    }
    return links
        .where(col("src").notEqual(col("dst")))
        .select(least("src", "dst").as("src"), greatest("src", "dst").as("dst"), col("weight"))
        .dropDuplicates();
  }
}
