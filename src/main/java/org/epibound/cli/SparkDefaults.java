package org.epibound.cli;

import org.apache.spark.SparkConf;

/** Spark settings that suit epibound. Whatever the user has set wins. */
final class SparkDefaults {
  private SparkDefaults() {}

  static SparkConf applyTo(SparkConf conf, String command) {
    if (conf.get("spark.app.name", Main.class.getName()).equals(Main.class.getName())) {
      conf.setAppName("epibound " + command);
    }
    conf.setIfMissing("spark.master", "local[*]");
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    if (conf.get("spark.master").matches("local(\\[.*)?")) {
      conf.setIfMissing("spark.ui.enabled", "false");
      conf.setIfMissing("spark.driver.host", "127.0.0.1");
      conf.setIfMissing(
          "spark.sql.shuffle.partitions",
          String.valueOf(2 * Runtime.getRuntime().availableProcessors()));
      // Packed doubles hardly compress, and here they cross no network.
      conf.setIfMissing("spark.shuffle.compress", "false");
    }
    return conf;
  }
}
