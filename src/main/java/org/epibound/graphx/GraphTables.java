package org.epibound.graphx;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.graphx.Graph;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A caller's graph as contact and people tables. */
public final class GraphTables {
  private GraphTables() {}

  public static <V, E> Dataset<Row> contacts(SparkSession spark, Graph<V, E> graph) {
    JavaRDD<Row> rows =
        graph
            .edges()
            .toJavaRDD()
            .map(
                edge ->
                    RowFactory.create(
                        Long.toString(edge.srcId()),
                        Long.toString(edge.dstId()),
                        edge.attr() instanceof Number weight ? weight.doubleValue() : 1.0));
    return spark.createDataFrame(rows, StructType.fromDDL("src string, dst string, weight double"));
  }

  public static Dataset<Row> people(SparkSession spark, Graph<?, ?> graph) {
    JavaRDD<Row> rows =
        Graphs.vertices(graph).map(vertex -> RowFactory.create(vertex._1().toString()));
    return spark.createDataFrame(rows, StructType.fromDDL("id string"));
  }
}
