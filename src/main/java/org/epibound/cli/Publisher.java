package org.epibound.cli;

import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.epibound.analysis.Analysis;
import org.epibound.analysis.Environment;
import org.epibound.analysis.OptionLists;
import org.epibound.analysis.Workspaces;
import org.epibound.model.Option;
import org.epibound.model.Options;
import org.epibound.network.Workspace;
import org.epibound.results.Findings;
import org.epibound.results.ResultDirectory;
import org.epibound.results.TableFormat;
import org.epibound.results.report.Report;

/** Runs an analysis, writes its result directory and prints its summary. */
final class Publisher {
  static final Option<String> OUT = Option.text("out", "DIR", "The result directory to write.");
  static final Option<Boolean> OVERWRITE =
      Option.flag("overwrite", "Replace an earlier result there, once the new one is whole.");
  static final Option<String> FORMAT =
      Option.choice("format", "How tables are stored. Default: parquet.", "parquet", "csv");
  static final List<Option<?>> TABLE_OPTIONS = List.of(OUT, OVERWRITE, FORMAT);
  static final List<Option<?>> OPTIONS = OptionLists.join(TABLE_OPTIONS, List.of(Report.NO_IDS));

  private Publisher() {}

  static void publish(Invocation call, Analysis analysis) {
    Options options = call.options();
    Environment environment = call.environment();
    Optional<ResultDirectory> directory =
        options
            .find(OUT)
            .map(
                out ->
                    ResultDirectory.claim(
                        out, options.has(OVERWRITE), environment.inputs(), environment.hadoop()));
    try (Workspace workspace = Workspaces.open(options, environment)) {
      Findings findings = analysis.run(workspace);
      if (directory.isPresent()) {
        environment.progress().say("writing " + options.require(OUT));
        directory.get().write(findings, TableFormat.named(options.get(FORMAT, "parquet")));
        findings.say(
            "Result",
            options.require(OUT)
                + ", with tables "
                + String.join(", ", findings.tables().keySet()));
        if (Report.suits(findings.command())) {
          findings.say("Report", new Path(options.require(OUT), Report.FILE).toString());
        }
      } else {
        findings.say("Result", "not saved; add --out DIR to keep the tables");
      }
      call.out().print(findings.text());
    }
  }
}
