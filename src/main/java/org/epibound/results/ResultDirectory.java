package org.epibound.results;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.epibound.model.BadInputException;
import org.epibound.results.report.Report;

/**
 * The place that a result will go. Tables are written beside it and moved in when all are whole,
 * and {@code summary.json} comes last, so a failed run leaves an earlier result untouched.
 */
public final class ResultDirectory {
  private final FileSystem files;
  private final Path target;
  private final boolean overwrite;
  private final List<String> inputs;

  private ResultDirectory(FileSystem files, Path target, boolean overwrite, List<String> inputs) {
    this.files = files;
    this.target = target;
    this.overwrite = overwrite;
    this.inputs = inputs;
  }

  /** Checks now, before any work, that the result may go there. {@code inputs} are qualified. */
  public static ResultDirectory claim(
      String out, boolean overwrite, List<String> inputs, Configuration hadoop) {
    try {
      FileSystem files = new Path(out).getFileSystem(hadoop);
      // Checksum files beside the summary would go stale when a user edits or copies it.
      FileSystem plain = files instanceof LocalFileSystem local ? local.getRawFileSystem() : files;
      var directory =
          new ResultDirectory(plain, files.makeQualified(new Path(out)), overwrite, inputs);
      directory.check();
      return directory;
    } catch (IOException | IllegalArgumentException failure) {
      throw new BadInputException(
          "--out '" + out + "' cannot be used: " + failure.getMessage(), failure);
    }
  }

  public Path path() {
    return target;
  }

  public void write(Findings findings, TableFormat format) {
    try {
      Path staging = sibling("partial");
      try {
        findings.put("format", format.toString());
        findings.put(
            "tables", findings.time("write", () -> writeTables(findings, format, staging)));
        writeReport(findings, staging);
        publish(staging, findings);
      } finally {
        files.delete(staging, true);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void check() throws IOException {
    if (target.isRoot()) {
      throw new BadInputException("--out must not be the root of a file system.");
    }
    if (!files.exists(target)
        || (files.getFileStatus(target).isDirectory() && files.listStatus(target).length == 0)) {
      return;
    }
    if (!overwrite) {
      throw new BadInputException(
          "--out " + target + " exists already. Choose another, or add --overwrite to replace it.");
    }
    try {
      StoredResult.readSummary(files, target);
    } catch (BadInputException foreign) {
      throw new BadInputException(
          foreign.getMessage() + " --overwrite replaces only results.", foreign);
    }
    for (String input : inputs) {
      if ((new Path(input) + "/").startsWith(target + "/")) {
        throw new BadInputException(
            "--out " + target + " holds the input " + input + ". Choose another directory.");
      }
    }
  }

  private static Map<String, String> writeTables(
      Findings findings, TableFormat format, Path staging) {
    Map<String, String> schemas = new LinkedHashMap<>();
    findings
        .tables()
        .forEach(
            (name, table) ->
                schemas.put(name, format.write(table, new Path(staging, name).toString()).toDDL()));
    return schemas;
  }

  private void writeReport(Findings findings, Path staging) {
    if (Report.suits(findings.command())) {
      JsonNode summary = StoredResult.JSON.valueToTree(findings.summary());
      boolean anonymous = Report.wasAnonymous(summary);
      findings.time(
          "report", () -> Report.write(summary, findings.tables(), anonymous, files, staging));
    }
  }

  private void publish(Path staging, Findings findings) throws IOException {
    check();
    Path previous = sibling("previous");
    if (files.exists(target)) {
      move(target, previous);
    }
    move(staging, target);
    Path draft = new Path(target, "." + StoredResult.SUMMARY);
    try (OutputStream out = files.create(draft)) {
      StoredResult.JSON.writerWithDefaultPrettyPrinter().writeValue(out, findings.summary());
    }
    move(draft, new Path(target, StoredResult.SUMMARY));
    files.delete(previous, true);
  }

  private Path sibling(String purpose) {
    return new Path(
        target.getParent(), "." + target.getName() + "." + purpose + "-" + UUID.randomUUID());
  }

  private void move(Path from, Path to) throws IOException {
    if (!files.rename(from, to)) {
      throw new IOException("Cannot move " + from + " to " + to);
    }
  }
}
