package org.epibound.input.table;

/** One malformed row. Whoever catches it knows the file and line, and whether to go on. */
public final class BadRow extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  public BadRow(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }
}
