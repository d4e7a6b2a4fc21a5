package org.epibound.bound.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.epibound.model.Convergence.Limits;
import org.epibound.model.Disease;
import org.epibound.network.Workspace;
import org.epibound.testing.Diseases;
import org.epibound.testing.SmallNetwork;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThresholdTest {
  private static final Limits LIMITS = new Limits(1e-6, 100_000);
  private static final Disease DISEASE = Diseases.bare(0.4);
  private final Workspace workspace = SmallNetwork.workspace();

  @AfterEach
  void release() {
    workspace.close();
  }

  private Threshold threshold(SmallNetwork network, int partitions) {
    return new Threshold(
        network.load(partitions, workspace).population(), DISEASE, LIMITS, workspace);
  }

  private static double denseRadius(SmallNetwork network) {
    List<int[]> arcs = new ArrayList<>();
    for (int from = 0; from < network.size; from++) {
      for (int to = 0; to < network.size; to++) {
        if (network.weights[from][to] > 0 && network.immune[from] < 1) {
          arcs.add(new int[] {from, to});
        }
      }
    }
    double[][] matrix = new double[arcs.size()][arcs.size()];
    for (int row = 0; row < matrix.length; row++) {
      int[] out = arcs.get(row);
      double gain =
          (1 - Math.pow(0.6, network.effectiveWeight(out[0], out[1])))
              * (1 - network.immune[out[0]]);
      Arrays.setAll(
          matrix[row],
          column -> arcs.get(column)[1] == out[0] && arcs.get(column)[0] != out[1] ? gain : 0);
    }
    return Arrays.stream(
            new EigenDecomposition(new Array2DRowRealMatrix(matrix)).getRealEigenvalues())
        .max()
        .orElseThrow();
  }

  @Test
  void aRegularNetworkHasItsClosedForms() {
    Threshold threshold = threshold(SmallNetwork.ring(15, 0, 1, 2), 2);
    assertThat(threshold.radius()).isCloseTo(3 * 0.4, within(1e-9));
    assertThat(threshold.criticalCoverage()).isCloseTo(1 - 1 / 1.2, within(1e-9));
    assertThat(threshold.criticalFactor().orElseThrow())
        .isCloseTo(Math.log(2.0 / 3) / Math.log(0.6), within(1e-5));
    assertThat(threshold.centrality().collect()).allSatisfy(own -> assertThat(own).containsOnly(1));
  }

  @Test
  void aForestHasRadiusZeroAndARingNeverPassesOne() {
    Threshold forest = threshold(SmallNetwork.random(new Random(1), 30, 0), 2);
    assertThat(forest.radius()).isZero();
    assertThat(forest.criticalCoverage()).isZero();
    assertThat(forest.criticalFactor()).isEmpty();

    Threshold ring = threshold(SmallNetwork.ring(9, 0, 1), 1);
    assertThat(ring.radius()).isCloseTo(0.4, within(1e-9));
    assertThat(ring.criticalFactor()).isEmpty();
  }

  /** Random networks are weighted, and directed half of the time. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4097, 20_001, 30_001, 777_777})
  void matchesADenseSolver(int seed) {
    var network = SmallNetwork.random(new Random(seed), 12, 12);
    assertThat(threshold(network, 1).radius()).isCloseTo(denseRadius(network), within(1e-6));
  }

  @Test
  void matchesADenseSolverOnTwoBipartiteComponents() {
    var random = new Random(2);
    var network = new SmallNetwork(12, 0);
    for (int left = 0; left < 12; left += 2) {
      for (int right = left / 6 * 6 + 1; right < left / 6 * 6 + 6; right += 2) {
        network.linkRandomly(random, left, right);
      }
    }
    assertThat(threshold(network, 1).radius()).isCloseTo(denseRadius(network), within(1e-6));
  }

  @Test
  void oneLoopFeedingAnEqualOneStillConverges() {
    var network = new SmallNetwork(6, 0);
    network.directed = true;
    for (int[] arc : new int[][] {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 5}, {5, 3}}) {
      network.weights[arc[0]][arc[1]] = 1;
    }
    assertThat(threshold(network, 1).radius()).isCloseTo(0.4, within(1e-6));
  }
}
