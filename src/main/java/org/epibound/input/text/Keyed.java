package org.epibound.input.text;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.epibound.input.file.Layout;
import org.epibound.input.table.BadRow;
import org.epibound.input.table.Cells;
import org.epibound.input.table.Decimals;
import org.epibound.input.table.Hints;
import org.epibound.input.table.Limits;
import org.epibound.input.table.Names;
import org.epibound.input.table.Shape;

/**
 * Rows that name their own cells. The columns are the names met in the file's first lines.
 *
 * @param everyName whether a name first met later is a malformed row even if it has no role
 */
record Keyed(Entries entries, Map<String, Integer> columns, boolean everyName) implements Syntax {
  private static final int ROWS_SEARCHED = 100_000;

  /** Gives the names and values on a line, or throws BadRow. */
  interface Entries extends Serializable {
    void read(String line, java.util.function.BiConsumer<String, String> entry);
  }

  static Layout.Found examine(
      Head start, String format, Entries entries, Hints hints, Configuration hadoop) {
    Head head =
        start.complete() ? start : Head.read(start.file(), start.charset(), ROWS_SEARCHED, hadoop);
    Map<String, Integer> columns = new LinkedHashMap<>();
    for (String line : head.content()) {
      try {
        entries.read(line, (name, value) -> columns.putIfAbsent(name, columns.size()));
      } catch (BadRow reportedByTheScan) {
        // Such a row names no columns.
      }
    }
    if (columns.size() > Limits.COLUMNS) {
      throw new BadRow(
          "it has %d columns; the limit is %d".formatted(columns.size(), Limits.COLUMNS));
    }
    Syntax syntax = new Keyed(entries, columns, hints.people());
    Shape shape = head.shape(format);
    shape.keyed = true;
    shape.decimals = Decimals.POINT;
    shape.names = List.copyOf(columns.keySet());
    shape.sample = head.sample(syntax, 0);
    return new Layout.Found(head.layout(syntax, 0, true, TextLayout.Declared.NOTHING), shape);
  }

  @Override
  public Outcome read(String line, List<String> cells) {
    if (!Head.isContent(line)) {
      return line.matches("\\s*[#%]\\S.*}\\s*") ? Outcome.COMMENTED_ROW : Outcome.NOTHING;
    }
    cells.clear();
    cells.addAll(Collections.nCopies(columns.size(), ""));
    entries.read(
        line,
        (name, value) -> {
          Integer column = columns.get(name);
          if (column != null) {
            cells.set(column, value);
          } else if (everyName || hasRole(List.of(name))) {
            throw new BadRow(
                Cells.show(name)
                    + " first appears far into the file; give it in the first row too, as null if need be");
          }
        });
    return Outcome.ROW;
  }

  private static boolean hasRole(List<String> name) {
    return !Names.weights(name).isEmpty() || !Names.times(name).isEmpty();
  }
}
