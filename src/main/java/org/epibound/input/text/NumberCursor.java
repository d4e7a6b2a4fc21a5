package org.epibound.input.text;

import org.epibound.input.table.Cursor;

/** The people of a format that numbers them from 1, as rows of one cell. */
final class NumberCursor implements Cursor {
  private final String file;
  private final long last;
  private long number;

  NumberCursor(String file, long last) {
    this.file = file;
    this.last = last;
  }

  @Override
  public boolean advance() {
    return ++number <= last;
  }

  @Override
  public Object cell(int column) {
    return text();
  }

  @Override
  public String file() {
    return file;
  }

  @Override
  public String text() {
    return Long.toString(number);
  }
}
