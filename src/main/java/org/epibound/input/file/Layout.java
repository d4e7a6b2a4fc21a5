package org.epibound.input.file;

import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import org.apache.hadoop.conf.Configuration;
import org.epibound.input.table.Cursor;
import org.epibound.input.table.Shape;

/** All that a task needs to read one file. */
public interface Layout extends Serializable {
  /** A layout, and what the driver saw while finding it. */
  record Found(Layout layout, Shape shape) {}

  InputFile file();

  Cursor open(Configuration hadoop, Split split);

  /** Whether ranges of this many bytes can be read apart. */
  default boolean splitsInto(long bytes) {
    return false;
  }

  /** Needed only of a layout that splits. */
  default long countLines(Configuration hadoop, Split split) {
    throw new UnsupportedOperationException();
  }

  default boolean declaresPeople() {
    return false;
  }

  /** The ids of the people that the file lists apart from their contacts. */
  default Iterator<String> declaredPeople(Configuration hadoop) {
    return Collections.emptyIterator();
  }
}
