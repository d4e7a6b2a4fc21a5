package org.epibound.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.epibound.testing.Launch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Results outlive the program that wrote them, so the stored one must never be made again. It is
 * the path a-b-c with the index case a, where each contact transmits with probability 1/2.
 */
class FormatVersionTest {
  @TempDir Path result;

  @BeforeEach
  void copyTheStoredResult() throws IOException {
    FileUtils.copyDirectory(new File("src/test/resources/format-version-1"), result.toFile());
  }

  private String query(String sql) {
    return Launch.of("sql % % --format csv", result, sql).succeeded().out();
  }

  @Test
  void sqlOpensEveryTable() {
    assertThat(query("SELECT id, round(risk, 6) AS risk FROM people ORDER BY id"))
        .isEqualTo("id,risk\na,1.0\nb,0.5\nc,0.25\n");
    assertThat(
            query(
                "SELECT (SELECT max(time) FROM curve), (SELECT count(id) FROM snapshots), (SELECT count(final_size) FROM realisations)"))
        .endsWith("\n4.0,3,20\n");
  }

  @Test
  void reportDrawsIt() {
    Launch.of("report %", result).succeeded();
    assertThat(result.resolve("report.html")).content().contains("\"attack_rate\":0.58333");
  }

  @Test
  void bothRefuseANewerOrIncompleteResult() throws IOException {
    Path summary = result.resolve("summary.json");
    String text = Files.readString(summary);
    Files.writeString(summary, text.replace("\"format_version\" : 1", "\"format_version\" : 2"));
    bothRefuse("format version 2");
    Files.writeString(summary, text.substring(0, text.length() / 2));
    bothRefuse("not valid JSON");
    Files.writeString(summary, text);
    FileUtils.deleteDirectory(result.resolve("curve").toFile());
    bothRefuse("table curve is missing");
    Files.delete(summary);
    bothRefuse("no summary.json");
  }

  private void bothRefuse(String cause) {
    Launch.of("sql % %", result, "SELECT 1").refused(cause);
    Launch.of("report %", result).refused(cause);
  }
}
