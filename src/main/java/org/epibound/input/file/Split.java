package org.epibound.input.file;

import java.io.Serializable;

/**
 * A range of a file's stored bytes, which one task reads.
 *
 * @param linesBefore the lines of the file's earlier splits, or -1 if nobody has counted them
 */
public record Split(long start, long end, long linesBefore) implements Serializable {
  public static final Split WHOLE = new Split(0, Long.MAX_VALUE, 0);

  public boolean whole() {
    return start == 0 && end == Long.MAX_VALUE;
  }
}
