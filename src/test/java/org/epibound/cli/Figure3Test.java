package org.epibound.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.epibound.testing.Launch;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shipped configurations of Karrer and Newman's Figure 3. */
class Figure3Test {
  /** The shares at time 6 come from an independent solver. */
  @ParameterizedTest
  @CsvSource({"exponential, 0.2105229, 0.278979", "top-hat, 0.7391828, 0.1220825"})
  void theTheoryMatchesTheIndependentSolver(
      String half, double susceptible, double recovered, @TempDir Path scratch) throws IOException {
    Path out = scratch.resolve("theory");
    Launch.of("ensemble --config % --out %", "conf/figure3-" + half + ".conf", out).succeeded();
    assertThat(Launch.summary(out).get("attack_rate").asDouble()).isCloseTo(0.879, within(5e-4));
    List<Row> rows = Launch.table(out, "curve").where("time = 6").collectAsList();
    assertThat(rows.get(0).<Double>getAs("susceptible")).isCloseTo(susceptible, within(2e-5));
    assertThat(rows.get(0).<Double>getAs("recovered")).isCloseTo(recovered, within(2e-5));
  }
}
