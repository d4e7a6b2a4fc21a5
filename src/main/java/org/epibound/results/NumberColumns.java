package org.epibound.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A small table of numbers on the driver, such as a curve, built a column at a time. */
public final class NumberColumns {
  private final Map<String, double[]> columns = new LinkedHashMap<>();

  public NumberColumns add(String name, double[] values) {
    columns.put(name, values);
    return this;
  }

  public Dataset<Row> build(SparkSession spark) {
    List<Row> rows = rows().stream().map(cells -> RowFactory.create(cells.toArray())).toList();
    return spark.createDataFrame(rows, schema()).coalesce(1);
  }

  StructType schema() {
    StructType schema = new StructType();
    for (String name : columns.keySet()) {
      schema = schema.add(name, DataTypes.DoubleType, false);
    }
    return schema;
  }

  List<List<Object>> rows() {
    return IntStream.range(0, columns.values().iterator().next().length)
        .mapToObj(row -> columns.values().stream().<Object>map(column -> column[row]).toList())
        .toList();
  }
}
