package org.epibound.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder for the events that Spark logs about one run. */
record EventLog(Path folder) {
  String arguments() {
    try {
      Files.createDirectories(folder);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return " --conf spark.eventLog.enabled=true --conf spark.eventLog.compress=false"
        + " --conf spark.eventLog.rolling.enabled=false --conf spark.eventLog.dir="
        + folder.toAbsolutePath();
  }

  /** The most that one round wrote. The first rounds' equal numbers compress to less. */
  long bytesPerRound() {
    File log = folder.toFile().listFiles(file -> !file.isHidden())[0];
    long most = 0;
    try (var events = new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(log)) {
      while (events.hasNext()) {
        JsonNode stage = events.next().path("Stage Info");
        if (stage.path("Stage Name").asText().contains("Supersteps")) {
          for (JsonNode metric : stage.path("Accumulables")) {
            if (metric
                .path("Name")
                .asText()
                .equals("internal.metrics.shuffle.write.bytesWritten")) {
              most = Math.max(most, metric.path("Value").asLong());
            }
          }
        }
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return most;
  }
}
