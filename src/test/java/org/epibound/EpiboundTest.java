package org.epibound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.apache.spark.graphx.Edge;
import org.apache.spark.graphx.Graph;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.epibound.model.BadInputException;
import org.epibound.testing.SharedSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.reflect.ClassTag;

class EpiboundTest {
  private static final Settings FROM_ONE =
      Settings.defaults().transmissibility(0.5).indexCases("1");
  private final SparkSession spark = SharedSpark.session();

  private Dataset<Row> path(String secondWeight) {
    return spark.sql(
        "SELECT * FROM VALUES (1, 2, 1.0), (2, 3, " + secondWeight + ") AS t(src, dst, weight)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "graphx"})
  void solvesADataFrameAndLeavesNothingCached(String engine) {
    var before = SharedSpark.cached();
    Result result =
        Epibound.on(spark)
            .contacts(path("2.0"))
            .run(FROM_ONE.with("engine", engine).with("partitions", 2));
    assertThat(result.people().where("id = '3'").first().<Double>getAs("risk"))
        .isCloseTo(0.375, within(1e-12));
    assertThat(result.attackRate()).isCloseTo(1.875 / 3, within(1e-12));

    result.close();
    assertThat(SharedSpark.cached()).isSubsetOf(before);
    assertThat(spark.sparkContext().isStopped()).isFalse();
    assertThatThrownBy(result::people).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void solvesAGraph() {
    ClassTag<Double> tag = ClassTag.apply(Double.class);
    var edges =
        SharedSpark.context().parallelize(List.of(new Edge<>(1, 2, 1.0), new Edge<>(2, 3, 2.0)));
    Graph<Double, Double> graph =
        Graph.fromEdges(
            edges.rdd(), 0.0, StorageLevel.MEMORY_ONLY(), StorageLevel.MEMORY_ONLY(), tag, tag);
    try (Result result = Epibound.on(spark).graph(graph).run(FROM_ONE)) {
      assertThat(result.attackRate()).isCloseTo(1.875 / 3, within(1e-12));
    }
  }

  @Test
  void throwsAMistakeFoundInATaskAsItself() {
    var before = SharedSpark.cached();
    assertThatThrownBy(() -> Epibound.on(spark).contacts(path("-2.0")).run(FROM_ONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("-2");
    assertThat(SharedSpark.cached()).isSubsetOf(before);
  }

  @Test
  void settingsAreImmutableAndChecked() {
    assertThat(FROM_ONE.initialImmune(0.1).asMap()).containsKey("initial-immune");
    assertThat(FROM_ONE.asMap()).doesNotContainKey("initial-immune");
    assertThatThrownBy(() -> FROM_ONE.with("tolerence", 1e-6)).hasMessageContaining("'tolerance'");
  }
}
