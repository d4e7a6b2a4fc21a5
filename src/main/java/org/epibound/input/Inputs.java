package org.epibound.input;

import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.epibound.input.table.FrameTable;

/**
 * Opens contacts and people. A path is a file, folder, glob, Hadoop URI or {@code table:NAME}. Its
 * layout is settled at once, and Spark is asked for only where Spark itself reads the format.
 */
public final class Inputs {
  private Inputs() {}

  public static ContactSource contacts(
      String path, ReadOptions options, Configuration hadoop, Supplier<SparkSession> spark) {
    Contacts contacts =
        new Contacts(Formats.open(path, options.hints(false), hadoop, spark), options);
    contacts.firstRows();
    return contacts;
  }

  public static ContactSource contacts(Dataset<Row> frame, ReadOptions options) {
    return new Contacts(FrameTable.of(frame), options);
  }

  public static PeopleSource people(
      String path, ReadOptions options, Configuration hadoop, Supplier<SparkSession> spark) {
    return new People(Formats.open(path, options.hints(true), hadoop, spark), options);
  }

  public static PeopleSource people(Dataset<Row> frame, ReadOptions options) {
    return new People(FrameTable.of(frame), options);
  }
}
