package org.epibound.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The class that spark-submit starts. It owns the process's Spark session. */
public final class Main {
  private final SparkConf conf = new SparkConf();
  private @Nullable SparkSession session;

  private Main() {}

  public static void main(String[] arguments) {
    int status = new Main().run(arguments);
    // YARN takes an explicit exit for a failure even when the status is 0.
    if (status != 0) {
      System.exit(status);
    }
  }

  private int run(String[] arguments) {
    // A user's mistake found in a task would otherwise be logged with a stack trace.
    conf.setIfMissing("spark.log.level", Cli.isVerbose(arguments) ? "INFO" : "OFF");
    var hadoop = SparkHadoopUtil.get().newConfiguration(conf);
    Configurator.setRootLevel(Level.toLevel(conf.get("spark.log.level")));
    var cli =
        new Cli(
            new PrintWriter(System.out, false, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            hadoop,
            this::session);
    try {
      return cli.execute(arguments);
    } finally {
      if (session != null) {
        session.stop();
      }
    }
  }

  private SparkSession session(String command) {
    if (session == null) {
      session = SparkSession.builder().config(SparkDefaults.applyTo(conf, command)).getOrCreate();
    }
    return session;
  }
}
