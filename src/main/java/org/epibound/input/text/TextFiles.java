package org.epibound.input.text;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.epibound.input.file.InputFile;
import org.epibound.input.file.Layout;
import org.epibound.input.table.BadRow;
import org.epibound.input.table.Cells;
import org.epibound.input.table.Hints;
import org.epibound.input.table.Limits;

/** Tells the line-based formats apart by their first lines. */
public final class TextFiles {
  /** Graph formats that would otherwise pass for delimited text with a title. */
  private static final Pattern OTHER_FORMAT =
      Pattern.compile(
          "(?i)\\s*(\\*(vertices|network)\\b.*|nodedef>.*|graph\\s*\\[?|creator \".*|(strict )?(di)?graph\\b[^,;]*\\{.*|dl\\s+n\\s*=.*|p (edge|sp) \\d+ \\d+)\\s*");

  private TextFiles() {}

  /** Gives nothing for a file without rows. Throws BadRow for a fault in the file as a whole. */
  public static Optional<Layout.Found> examine(
      InputFile file, Charset charset, Hints hints, Configuration hadoop) {
    Head head = Head.read(file, charset, Limits.SAMPLE_ROWS, hadoop);
    if (head.content().isEmpty() && !head.complete()) {
      throw new BadRow("it begins with megabytes of comments or blank lines. Remove them");
    }
    Optional<Layout.Found> found =
        head.lines().isEmpty() ? Optional.empty() : examine(head, hints, hadoop);
    if (found.isPresent() && charset.equals(Encodings.WINDOWS) && hints.encoding() == null) {
      found
          .get()
          .shape()
          .warnings
          .add(
              file.name()
                  + " is not UTF-8 and was read as windows-1252. If its accents look wrong, name the encoding with --encoding.");
    }
    return found;
  }

  private static Optional<Layout.Found> examine(Head head, Hints hints, Configuration hadoop) {
    if (NumberedLists.isMatrixMarket(head)) {
      return Optional.of(NumberedLists.matrixMarket(head));
    } else if (NumberedLists.isKonect(head)) {
      return Optional.of(NumberedLists.konect(head));
    }
    String first = head.content().stream().findFirst().orElse("");
    if (JsonLine.begins(first)) {
      return Optional.of(Keyed.examine(head, "JSON Lines", new JsonLine(), hints, hadoop));
    } else if (JsonLine.beginsDocument(first)) {
      throw new BadRow("it is one JSON document. Write JSON Lines, with one object on each line");
    } else if (OTHER_FORMAT.matcher(first).matches()) {
      throw new BadRow(
          Cells.show(first)
              + " begins a graph format that is not read. Export GraphML or an edge list");
    }
    return NetworkxLine.beginning(first)
        .map(line -> Keyed.examine(head, "networkx edge list", line, hints, hadoop))
        .or(() -> DelimitedFiles.examine(head, hints));
  }
}
