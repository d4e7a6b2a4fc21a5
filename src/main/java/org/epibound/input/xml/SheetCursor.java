package org.epibound.input.xml;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.epibound.input.table.Cells;
import org.epibound.input.table.Cursor;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet that have content. Numbers stay numbers, and dates become ISO text. */
final class SheetCursor implements Cursor {
  private static final Pattern LITERALS_IN_FORMAT =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.|(?i:general)");
  private static final long MILLIS_PER_DAY = 86_400_000;

  private final Workbook layout;
  private final LocalDateTime dayZero;
  private final Stream<Row> stream;
  private final Iterator<Row> rows;
  private final Map<String, String> plainFormats = new HashMap<>();
  private final List<Object> cells = new ArrayList<>();
  private long line;

  SheetCursor(Workbook layout, ReadableWorkbook book) {
    this.layout = layout;
    dayZero =
        (book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
    try {
      stream = book.findSheet(layout.sheet()).orElseThrow().openStream();
      rows = stream.iterator();
    } catch (IOException | RuntimeException failure) {
      throw layout.file().unreadable(failure);
    }
  }

  @Override
  public boolean advance() {
    try {
      while (rows.hasNext()) {
        Row row = rows.next();
        line = row.getRowNum();
        cells.clear();
        row.forEach(cell -> cells.add(value(cell)));
        Object first = cells.stream().filter(cell -> !Cells.isBlank(cell)).findFirst().orElse(null);
        if (first != null
            && !(first instanceof String text && text.startsWith("# ") && filled() == 1)) {
          return true;
        }
      }
      return false;
    } catch (RuntimeException malformed) {
      // The parser reports a damaged sheet with whatever exception it runs into.
      throw layout.file().unreadable(malformed);
    }
  }

  private long filled() {
    return cells.stream().filter(cell -> !Cells.isBlank(cell)).count();
  }

  private Object value(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    } else if (cell.getValue() instanceof BigDecimal number) {
      return formatted(number, cell);
    } else if (cell.getValue() == null && cell.getType() == CellType.FORMULA) {
      // A formula that no spreadsheet has calculated has no value to read.
      return "#VALUE!";
    }
    return Cells.trim(
        cell.getType() == CellType.ERROR ? String.valueOf(cell.getRawValue()) : cell.getText());
  }

  /** Only its format shows that a number is a date, or an id like 007. */
  private Object formatted(BigDecimal number, Cell cell) {
    int builtIn = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String written = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    String format =
        plainFormats.computeIfAbsent(
            written,
            all -> LITERALS_IN_FORMAT.matcher(all).replaceAll("").toLowerCase(Locale.ROOT));
    double value = number.doubleValue();
    boolean date =
        (builtIn >= 14 && builtIn <= 17)
            || builtIn == 22
            || format.contains("y")
            || format.contains("d");
    boolean clock =
        (builtIn >= 18 && builtIn <= 21) || format.contains("h") || format.contains(":");
    if (date || clock) {
      LocalDateTime time = dayZero.plus(Duration.ofMillis(Math.round(value * MILLIS_PER_DAY)));
      return date || value >= 1 ? time.toString() : time.toLocalTime().toString();
    }
    if (!Double.isFinite(value) || Math.abs(number.scale()) > 400) {
      return "#NUM!";
    }
    if (format.startsWith("00")
        && format.matches("0+")
        && value >= 0
        && value == Math.rint(value)) {
      String digits = Cells.text(number);
      return "0".repeat(Math.max(0, format.length() - digits.length())) + digits;
    }
    return value == Math.rint(value) ? number : BigDecimal.valueOf(value);
  }

  List<String> texts() {
    return cells.stream().map(Cells::text).toList();
  }

  @Override
  public @Nullable String problem() {
    for (int i = 0; i < cells.size(); i++) {
      if ((i < layout.left() || i - layout.left() >= layout.width())
          && !Cells.isBlank(cells.get(i))) {
        return Cells.show(cells.get(i)) + " is outside the table's columns";
      }
    }
    return null;
  }

  @Override
  public @Nullable Object cell(int column) {
    return layout.left() + column < cells.size() ? cells.get(layout.left() + column) : null;
  }

  @Override
  public String file() {
    return layout.file().name();
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public String text() {
    return String.join(", ", texts());
  }

  @Override
  public void close() {
    stream.close();
  }
}
