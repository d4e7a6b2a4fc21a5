package org.epibound.input.table;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epibound.model.BadInputException;

/**
 * Where a table begins among the first rows of a file.
 *
 * @param titles how many rows come before the header or the data
 * @param names the header, or empty if there is none
 */
public record Heading(int titles, List<String> names) {
  private static final int MOST_TITLES = 30;
  private static final int ROWS_COMPARED = 1000;
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private enum Verdict {
    HEADER,
    DATA,
    UNCLEAR
  }

  public int firstDataRow() {
    return titles + (names.isEmpty() ? 0 : 1);
  }

  /**
   * Finds the header, if any, and the titles above it.
   *
   * @param ragged whether rows may be shorter than the header
   */
  public static Heading find(String file, List<List<String>> rows, Hints hints, boolean ragged) {
    Boolean told = hints.header();
    boolean forbidden = Boolean.FALSE.equals(told) && hints.binding();
    int known = forbidden ? -1 : recognised(rows, hints, ragged);
    if (known >= 0) {
      return new Heading(known, rows.get(known));
    }
    int first = 0;
    int width = Cells.usualWidth(rows);
    while (first < Math.min(MOST_TITLES, rows.size() - 1) && isTitle(rows, first, width)) {
      first++;
    }
    Verdict verdict = judge(rows, first);
    if (told != null && (hints.binding() || verdict == Verdict.UNCLEAR)) {
      verdict = told ? Verdict.HEADER : Verdict.DATA;
    } else if (verdict == Verdict.UNCLEAR && !hints.columns().isEmpty()) {
      verdict = Verdict.HEADER;
    }
    if (verdict == Verdict.UNCLEAR) {
      throw new BadInputException(
          "%s: the first row, %s, could be a header or data. Say which with --header or --no-header."
              .formatted(file, Cells.show(String.join(", ", rows.get(first)))));
    }
    return new Heading(first, verdict == Verdict.HEADER ? rows.get(first) : List.of());
  }

  /** The index of a row that has the expected names and fits the rows under it, or -1. */
  public static int recognised(List<List<String>> rows, Hints hints, boolean ragged) {
    int loose = -1;
    for (int i = 0; i < Math.min(MOST_TITLES, rows.size()); i++) {
      List<String> row = rows.get(i);
      if (!hints.recognises(row)) {
        if (row.size() > 1 && resembling(rows, i, true) == row.size()) {
          break;
        }
      } else if (resembling(rows, i, false) < Math.min(2, row.size())) {
        int below = Cells.usualWidth(rows.subList(i + 1, rows.size()));
        boolean padded = Cells.usedWidth(row) == 1 && row.size() > 1;
        if ((below == row.size() || below == 0) && !padded) {
          return i;
        } else if (row.size() > 1 && below > 1 && (ragged || below == row.size() + 1)) {
          loose = i;
        }
      }
    }
    return loose;
  }

  private static boolean isTitle(List<List<String>> rows, int index, int width) {
    List<String> row = rows.get(index);
    List<String> filled = row.stream().filter(cell -> !cell.isEmpty()).toList();
    // A damaged first row of data must be reported, not passed over.
    if (filled.stream().allMatch(cell -> Decimals.isNumber(cell))
        || resembles(row.get(0), others(rows, index), false)) {
      return false;
    }
    boolean misfit = row.size() != width && Cells.usedWidth(row) != width;
    boolean lone = filled.size() == 1 && Cells.usedWidth(rows.get(index + 1)) > 1;
    return lone
        || (misfit && !Decimals.isNumber(row.get(0)))
        || (!Decimals.isNumber(row.get(0)) && judge(rows, index + 1) == Verdict.HEADER);
  }

  /** Tells unfamiliar names from data by comparing them with the rows below. */
  private static Verdict judge(List<List<String>> all, int index) {
    List<List<String>> rows = all.subList(index, all.size());
    List<String> row = rows.get(0);
    List<List<String>> below = others(rows, 0);
    if (below.isEmpty()) {
      return Verdict.DATA;
    }
    if (row.size() > 2 && isPandasHeader(rows)) {
      return Verdict.HEADER;
    }
    if (resembling(rows, 0, true) > 0) {
      return Verdict.DATA;
    }
    for (int column = 0; column < row.size(); column++) {
      String name = row.get(column);
      List<String> values = Cells.column(below, column);
      if (!Cells.isMissing(name)
          && !values.isEmpty()
          && values.stream()
              .allMatch(Cells.hasDigit(name) ? Decimals::isNumber : Cells::hasDigit)) {
        return Verdict.HEADER;
      }
    }
    return Verdict.UNCLEAR;
  }

  /** A frame without column names is saved under ",0,1". */
  private static boolean isPandasHeader(List<List<String>> rows) {
    List<String> row = rows.get(0);
    return row.get(0).isEmpty()
        && !rows.get(1).get(0).isEmpty()
        && IntStream.range(1, row.size()).allMatch(i -> row.get(i).equals(String.valueOf(i - 1)));
  }

  /** How many cells of a row look like the values in other rows. */
  private static int resembling(List<List<String>> rows, int index, boolean numbersToo) {
    List<List<String>> others = others(rows, index);
    return (int)
        rows.get(index).stream().filter(cell -> resembles(cell, others, numbersToo)).count();
  }

  /** The rows below one, without its copies: files joined end to end repeat their header. */
  private static List<List<String>> others(List<List<String>> rows, int index) {
    List<String> row = rows.get(index);
    return rows.stream().skip(index + 1L).limit(ROWS_COMPARED).filter(r -> !r.equals(row)).toList();
  }

  private static boolean resembles(String cell, List<List<String>> others, boolean numbersToo) {
    if (Decimals.isNumber(cell) || Times.isDateOrClock(cell)) {
      return numbersToo;
    }
    if (cell.isEmpty()) {
      return false;
    }
    Pattern family = family(cell);
    return others.stream().flatMap(List::stream).anyMatch(other -> family.matcher(other).matches());
  }

  /** The ids that one scheme would give along with this one: p7 and p12, nodeA and nodeB. */
  private static Pattern family(String cell) {
    int last = cell.length() - 1;
    if (cell.matches("(?=.*\\d)[\\p{XDigit}:-]{6,}")) {
      return Pattern.compile("[\\p{XDigit}:-]{" + cell.length() + "}");
    } else if (Cells.hasDigit(cell) && last < 100) {
      return Pattern.compile(
          Arrays.stream(DIGITS.split(cell, -1))
              .map(Pattern::quote)
              .collect(Collectors.joining("\\d+")));
    }
    return Pattern.compile(
        Pattern.quote(cell.substring(0, last)) + "\\p{L}|" + Pattern.quote(cell));
  }
}
