package org.epibound.input.text;

import java.nio.charset.Charset;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.epibound.input.file.InputFile;
import org.epibound.input.file.Layout;
import org.epibound.input.table.Hints;
import org.epibound.input.table.Limits;
import org.epibound.model.BadInputException;

/** Tells the line-based formats apart by their first lines. */
public final class TextFiles {
  private TextFiles() {}

  /** Gives nothing for a file without rows. */
  public static Optional<Layout.Found> examine(
      InputFile file, Charset charset, Hints hints, Configuration hadoop) {
    Head head = Head.read(file, charset, Limits.SAMPLE_ROWS, hadoop);
    if (head.content().isEmpty() && !head.complete()) {
      throw new BadInputException(
          file.name() + " begins with megabytes of comments or blank lines. Remove them.");
    }
    if (head.lines().isEmpty()) {
      return Optional.empty();
    }
    Optional<Layout.Found> found = DelimitedFiles.examine(head, hints);
    if (charset.equals(Encodings.WINDOWS) && hints.encoding() == null) {
      found.ifPresent(
          guess ->
              guess
                  .shape()
                  .warnings
                  .add(
                      file.name()
                          + " is not UTF-8 and was read as windows-1252. If its accents look wrong, name the encoding with --encoding."));
    }
    return found;
  }
}
