package org.epibound.analysis;

import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.epibound.bound.Components;
import org.epibound.bound.FinalSize;
import org.epibound.graphx.GraphxFinalSize;
import org.epibound.model.Convergence.Limits;
import org.epibound.model.Disease;
import org.epibound.model.DiseaseOptions;
import org.epibound.model.Numbers;
import org.epibound.model.Option;
import org.epibound.model.Options;
import org.epibound.network.Block;
import org.epibound.network.Layout;
import org.epibound.network.Risks;
import org.epibound.network.Workspace;
import org.epibound.results.Findings;
import org.epibound.results.PeopleTable;

/** {@code run}: always the final-size bound, and more as the options ask. */
public final class RunAnalysis implements Analysis {
  public static final Option<String> ENGINE =
      Option.choice(
          "engine",
          "What solves the final size: graphx is a slow second opinion. Default: blocks.",
          "blocks",
          "graphx");

  public static final List<Option<?>> OPTIONS =
      OptionLists.join(
          NetworkOptions.ALL,
          DiseaseOptions.ALL,
          List.of(InitialState.INDEX_CASES),
          List.of(ENGINE),
          EngineOptions.ALL);

  /** Reserved whatever the options, so that a carried column has one name in every result. */
  private static final Set<String> RESULT_COLUMNS =
      Set.of(
          "id",
          "degree",
          "risk",
          "exact",
          "tight_risk",
          "cluster",
          "sim_risk",
          "sim_low",
          "sim_high",
          "gap",
          "centrality");

  private final Options options;
  private final Sources sources;
  private final Disease disease;
  private final Limits limits;

  public RunAnalysis(Options options, Sources sources, Environment environment) {
    this.options = options;
    this.sources = sources;
    disease = DiseaseOptions.parse(options, environment);
    limits = EngineOptions.limits(options);
    InitialState.check(options, sources.people().isPresent());
  }

  @Override
  public Findings run(Workspace workspace) {
    Study study = Study.load("run", sources, disease, options, workspace);
    Findings findings = study.findings();
    var people =
        new PeopleTable(study.network())
            .count("degree", study.network().blocks().map(Block::degrees));

    JavaRDD<double[]> risks = findings.time("final_size", () -> finalSize(study));
    people.number("risk", risks);
    people.flag("exact", findings.time("components", () -> exact(study)));

    findings.table(
        "people", people.build(workspace.spark(), study.attributes().avoiding(RESULT_COLUMNS)));
    return findings;
  }

  private JavaRDD<double[]> finalSize(Study study) {
    Findings findings = study.findings();
    String engine = options.get(ENGINE, "blocks");
    study
        .workspace()
        .progress()
        .say("final size: solving for " + Numbers.count(study.network().people()) + " people");
    Risks risks =
        engine.equals("graphx")
            ? GraphxFinalSize.solve(study.population(), disease, limits, study.workspace())
            : FinalSize.solve(study.population(), disease, limits, study.workspace()).risks();
    JavaRDD<double[]> values = study.workspace().cache("risks", risks.values());
    double infected = Layout.total(values);
    double attackRate = infected / (double) study.network().people();

    findings.parameter(ENGINE.name(), engine);
    EngineOptions.record(limits, findings);
    findings.put("attack_rate", attackRate);
    findings.put("converged", true);
    findings.put("rounds", risks.convergence().rounds());
    findings.put("relative_error", risks.convergence().error());
    findings.put("transmissibility", disease.transmissibility(1));
    findings.say(
        "Attack rate",
        "%s (upper bound): on average at most %s people are ever infected"
            .formatted(Numbers.significant(attackRate, 3), Numbers.peopleAtMost(infected)));
    findings.say("Converged", "in " + Numbers.count(risks.convergence().rounds()) + " rounds");
    return values;
  }

  private static JavaRDD<double[]> exact(Study study) {
    Layout layout = study.network().layout();
    JavaRDD<double[]> exact =
        study.workspace().cache("exact", Components.of(layout, study.workspace()).trees());
    long count = (long) Layout.total(exact);
    study.findings().put("exact_people", count);
    if (count > 0) {
      study
          .findings()
          .say(
              "Exact",
              "for " + Numbers.count(count) + " people, whose part of the network has no loop");
    }
    return exact;
  }
}
