package org.epibound.input.table;

import java.io.Closeable;
import org.jspecify.annotations.Nullable;

/** A position in a table. Text formats give cells as strings, typed tables as Spark's values. */
public interface Cursor extends Closeable {
  /** Moves to the next row, passing over blank rows and comments. */
  boolean advance();

  /** Why the row could not be cut into cells, or null if it could. */
  default @Nullable String problem() {
    return null;
  }

  @Nullable Object cell(int column);

  /** Whether the row ends before this column, which is not the same as leaving it blank. */
  default boolean lacks(int column) {
    return false;
  }

  String file();

  /** The 1-based line, or 0 where rows have no order. May read the file again, so ask rarely. */
  default long line() {
    return 0;
  }

  /** The row as the user would recognise it. */
  String text();

  /** How many of the comments passed over could also have been rows. */
  default long commentedRows() {
    return 0;
  }

  @Override
  default void close() {}

  default String place() {
    long line = line();
    return line > 0 ? file() + ", line " + line : file();
  }
}
