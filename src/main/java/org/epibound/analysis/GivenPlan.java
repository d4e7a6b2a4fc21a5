package org.epibound.analysis;

import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.epibound.input.Inputs;
import org.epibound.input.PeopleSource;
import org.epibound.input.ReadOptions;
import org.epibound.model.BadInputException;
import org.epibound.model.Numbers;
import org.epibound.model.Option;
import org.epibound.model.Options;
import org.epibound.network.Layout;
import org.epibound.network.Population;
import org.epibound.planning.Vaccine;
import scala.Tuple2;

/** A vaccination plan that a run carries out before the outbreak. */
public record GivenPlan(PeopleSource people, Vaccine vaccine) {
  public static final Option<String> PLAN =
      Option.text(
          "plan",
          "PATH",
          "Vaccinate the people in this table of ids, such as the plan that vaccinate wrote.");
  public static final Option<Double> EFFICACY =
      Option.probability(
          "efficacy", "E", "The chance that a dose makes a person immune. Default: 1.");
  static final List<Option<?>> OPTIONS = List.of(PLAN, EFFICACY);

  static Optional<GivenPlan> of(Options options, Environment environment) {
    options.needs(PLAN, EFFICACY);
    return options
        .find(PLAN)
        .map(
            path -> {
              PeopleSource people =
                  Inputs.people(
                      path, ReadOptions.defaults(), environment.hadoop(), environment::spark);
              environment.addInputs(people.reading().files());
              return new GivenPlan(people, new Vaccine(options.get(EFFICACY, 1.0)));
            });
  }

  Study applyTo(Study study) {
    JavaPairRDD<String, Boolean> listed =
        people
            .table(study.workspace().spark())
            .select("id")
            .javaRDD()
            .mapToPair(row -> new Tuple2<>(row.getString(0), true));
    JavaRDD<double[]> chosen =
        study
            .workspace()
            .cache(
                "plan",
                study
                    .network()
                    .align(listed)
                    .map(
                        own -> own.stream().mapToDouble(found -> found == null ? 0 : 1).toArray()));
    long doses = (long) Layout.total(chosen);
    long strangers = listed.count() - doses;
    if (strangers > 0) {
      throw new BadInputException(
          "--plan names %s people who are not in the network. Use the network that the plan was made for; for a generated one, the same --random-seed."
              .formatted(Numbers.count(strangers)));
    }
    study.findings().parameter(EFFICACY.name(), vaccine.efficacy());
    study
        .findings()
        .say(
            "Vaccinated",
            Numbers.count(doses) + " people, with efficacy " + Numbers.plain(vaccine.efficacy()));
    Population vaccinated = vaccine.immunise(study.population(), chosen).cached(study.workspace());
    study.findings().put("initial_cases", vaccinated.total(Population.Trait.INFECTED));
    return new Study(
        study.network(),
        study.attributes(),
        vaccinated,
        study.disease(),
        study.workspace(),
        study.findings());
  }
}
