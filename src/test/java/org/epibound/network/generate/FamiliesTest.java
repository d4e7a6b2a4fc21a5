package org.epibound.network.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.SparkConf;
import org.epibound.ensemble.Degrees;
import org.epibound.model.BadInputException;
import org.epibound.testing.SharedSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamiliesTest {
  private static Generator generator(String spelling) {
    return Generators.of(spelling, file -> "degree,count\n1,1\n5,3");
  }

  private static List<Link> links(Generator generator, long seed) {
    return generator.links(SharedSpark.session(), seed).collect().stream()
        .sorted(Comparator.comparingLong(Link::src).thenComparingLong(Link::dst))
        .toList();
  }

  private static int[] degrees(Generator generator) {
    int[] degrees = new int[(int) generator.people()];
    for (Link link : links(generator, 1)) {
      degrees[(int) link.src()]++;
      degrees[(int) link.dst()]++;
    }
    return degrees;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          geometric(people=20000,mean=3)                      | 3     | 0 | 0.25
          uniform(people=20000,min=2,max=6)                   | 4     | 6 | 0.2
          negative-binomial(people=20000,mean=2,dispersion=2) | 2     | 2 | 0.1875
          powerlaw(people=20000,exponent=1,min=1,max=3)       | 1.636 | 1 | 0.545
          table(people=20000,file=t)                          | 4     | 5 | 0.75
          tree(people=20000)                                  | 2     | 1 | 0.5
          tree(people=13,children=3)                          | 1.846 | 1 | 0.692
          lattice(width=5,height=4)                           | 3.1   | 4 | 0.3
          lattice(people=2500,wrap=true)                      | 4     | 4 | 1
          lattice(width=3,height=4,depth=2,wrap=true)         | 5     | 5 | 1
          small-world(people=5000,degree=6,rewire=0)          | 6     | 6 | 1
          small-world(people=20000,degree=2,rewire=1)         | 2     | 1 | 0.368
          """)
  void degreesFollowTheirDistribution(String spelling, double mean, int degree, double share) {
    int[] degrees = degrees(generator(spelling));
    assertThat(Arrays.stream(degrees).average().orElseThrow()).isCloseTo(mean, within(0.06));
    assertThat((double) Arrays.stream(degrees).filter(d -> d == degree).count() / degrees.length)
        .isCloseTo(share, within(0.012));
  }

  @Test
  void manyUrnsPairEveryEndUniformly() {
    var regular = new ConfigurationModel(9000, Degrees.of(new double[] {5}, new double[] {1}), 7);
    assertThat(degrees(regular)).containsOnly(5);
    List<Link> links = links(regular, 1);
    // In a uniform pairing, a ninth of the contacts lie within the first third of the people.
    assertThat(links.stream().filter(l -> l.src() < 3000 && l.dst() < 3000).count() / 22500.0)
        .isCloseTo(1.0 / 9, within(0.005));
    assertThat(links.stream().filter(l -> l.src() == l.dst()).count()).isLessThan(10);
  }

  @Test
  void aSeedGivesOneNetworkOnAnyPartitioning() {
    Degrees degrees = Degrees.of(new double[] {0, 1, 40}, new double[] {200, 100, 1});
    SparkConf conf = SharedSpark.context().sc().conf();
    for (Generator generator :
        List.of(
            new ConfigurationModel(110_000, degrees, 3),
            generator("tree(people=110000)"),
            generator("small-world(people=110000,degree=2,rewire=0.2)"))) {
      List<Link> usual = links(generator, 4);
      try {
        for (int tasks : new int[] {1, 3}) {
          conf.set("spark.default.parallelism", Integer.toString(tasks));
          assertThat(Chunk.flatMap(SharedSpark.session(), 110_000, c -> null).getNumPartitions())
              .isEqualTo(tasks);
          assertThat(links(generator, 4).equals(usual)).as("in %d tasks", tasks).isTrue();
        }
      } finally {
        conf.remove("spark.default.parallelism");
      }
      assertThat(links(generator, 5).equals(usual)).as("with another seed").isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          regular(people=4,degree=4)                 | too few
          powerlaw(people=100,exponent=1.5)          | mean degree is infinite
          lattice(people=99)                         | such as 100
          lattice(width=1,height=1)                  | from 2 to
          lattice(people=9,wrap=maybe)               | true or false
          small-world(people=10,degree=3,rewire=0.1) | even
          geometric(mean=3)                          | geometric(people=,mean=)
          """)
  void impossibleNetworksAreRefused(String spelling, String reason) {
    assertThatThrownBy(() -> generator(spelling))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }
}
