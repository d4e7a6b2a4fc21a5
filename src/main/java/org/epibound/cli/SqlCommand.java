package org.epibound.cli;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.epibound.model.BadInputException;
import org.epibound.model.Option;
import org.epibound.results.RowPrinter;
import org.epibound.results.StoredResult;

/** {@code sql}: queries a result, with each of its tables as a view. */
final class SqlCommand {
  private static final Option<String> FORMAT =
      Option.choice(
          "format",
          "How rows are printed; csv is for spreadsheets, and json is one exact object a line. Default: text.",
          "text",
          "csv",
          "json");

  static final Command COMMAND =
      new Command(
          "sql",
          "Queries a result's tables with Spark SQL.",
          List.of("DIR", "QUERY"),
          List.of(FORMAT),
          "results/town 'SELECT id, risk FROM people ORDER BY risk DESC LIMIT 10'",
          SqlCommand::run);

  private SqlCommand() {}

  private static void run(Invocation call) {
    StoredResult result =
        StoredResult.open(new Path(call.arguments().get(0)), call.environment().hadoop());
    SparkSession spark = call.environment().spark().newSession();
    Map<String, Dataset<Row>> tables = result.tables(spark);
    tables.forEach((name, table) -> table.createOrReplaceTempView(name));
    try {
      Dataset<Row> rows = spark.sql(call.arguments().get(1));
      switch (call.options().get(FORMAT, "text")) {
        case "csv" -> RowPrinter.csv(rows, call.out(), call.environment().progress());
        case "json" -> RowPrinter.json(rows, call.out());
        default -> RowPrinter.aligned(rows, call.out());
      }
    } catch (Exception failure) {
      if (failure instanceof AnalysisException mistake) {
        throw new BadInputException(
            "The query is wrong: " + mistake.getSimpleMessage().strip() + "\n" + describe(tables),
            failure);
      }
      // SQL state 22 is a fault in the data, such as a division by zero.
      if (failure instanceof SparkThrowable fault
          && String.valueOf(fault.getSqlState()).startsWith("22")) {
        throw new BadInputException("The query failed: " + failure.getMessage(), failure);
      }
      throw failure;
    }
  }

  private static String describe(Map<String, Dataset<Row>> tables) {
    return tables.entrySet().stream()
        .map(table -> "  " + table.getKey() + ": " + String.join(", ", table.getValue().columns()))
        .collect(Collectors.joining("\n", "The tables are:\n", ""));
  }
}
