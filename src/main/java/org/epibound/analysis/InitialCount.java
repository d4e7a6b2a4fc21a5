package org.epibound.analysis;

import java.util.Arrays;
import org.epibound.model.BadInputException;
import org.epibound.model.DiseaseOptions;
import org.epibound.model.Numbers;
import org.epibound.model.Option;
import org.epibound.model.Options;
import org.epibound.network.Population;
import org.epibound.network.Population.Trait;
import org.epibound.results.Findings;

/**
 * A fixed number of random index cases. Message passing needs people to start independently, so it
 * gets chances that give the same number on average.
 */
public final class InitialCount {
  public static final Option<Integer> OPTION =
      Option.count(
          "initial-count",
          "K",
          "Start each realisation from exactly K random people who are not immune.");

  private InitialCount() {}

  static void check(Options options) {
    options.refuseBoth(OPTION, DiseaseOptions.INITIAL_INFECTED);
    options.refuseBoth(OPTION, InitialState.INDEX_CASES);
  }

  /** The population with those chances; {@code others} is the expected number it has already. */
  static Population asChances(Population population, int count, double others, Findings findings) {
    if (others > 0) {
      throw new BadInputException(
          "--initial-count chooses the initial cases, but the people table gives initial_infected too. Leave out one of them.");
    }
    double eligible = (double) population.layout().people() - population.total(Trait.IMMUNE);
    if (count > eligible * (1 + 1e-9)) {
      throw new BadInputException(
          "--initial-count %d is more than the %s people who are not immune. Lower it."
              .formatted(count, Numbers.significant(eligible, 9)));
    }
    double chance = Math.min(1, count / eligible);
    findings.say(
        "Initial cases",
        "exactly %s in each realisation. The bounds refer to another start: each person who is not immune is infected independently with chance %s, which gives as many on average but sometimes none. With exactly %s a risk can exceed its bound, by at most a factor of 1.6."
            .formatted(Numbers.count(count), Numbers.significant(chance, 3), Numbers.count(count)));
    return population.with(
        Trait.INFECTED,
        population
            .own(Trait.IMMUNE)
            .map(immune -> Arrays.stream(immune).map(y -> chance * (1 - y)).toArray()));
  }
}
