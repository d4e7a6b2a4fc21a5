package org.epibound.cli;

import static org.epibound.analysis.OptionLists.join;

import java.util.List;
import org.epibound.analysis.GenerateAnalysis;
import org.epibound.analysis.RunAnalysis;

/** Every command, in the order that help lists them. */
final class Commands {
  private static final Command RUN =
      new Command(
          "run",
          "Bounds every person's risk on a contact network.",
          List.of(),
          join(RunAnalysis.OPTIONS, Publisher.OPTIONS),
          "--network 'town(people=20000)' --transmission 'exponential(rate=0.02)' --recovery 'gamma(mean=5,sd=2)' --initial-infected 0.01 --out results/example",
          call ->
              Publisher.publish(
                  call, new RunAnalysis(call.options(), call.sources(), call.environment())));

  private static final Command GENERATE =
      new Command(
          "generate",
          "Writes a synthetic network's contacts and people tables.",
          List.of(),
          join(GenerateAnalysis.OPTIONS, Publisher.TABLE_OPTIONS),
          "--network 'town(people=20000)' --random-seed 1 --format csv --out results/network",
          call -> {
            call.options().require(Publisher.OUT);
            Publisher.publish(call, new GenerateAnalysis(call.options(), call.environment()));
          });

  static final List<Command> ALL =
      List.of(
          RUN,
          SqlCommand.COMMAND,
          InspectCommand.COMMAND,
          GENERATE,
          EnsembleCommand.COMMAND,
          ReportCommand.COMMAND);

  private Commands() {}
}
