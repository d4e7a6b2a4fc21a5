package org.epibound.input.xml;

import java.util.ArrayList;
import org.apache.hadoop.conf.Configuration;
import org.epibound.input.file.InputFile;
import org.epibound.input.file.Layout;
import org.epibound.input.file.Split;
import org.epibound.input.table.Cursor;
import org.epibound.input.table.Decimals;
import org.epibound.input.table.Hints;
import org.epibound.input.table.Limits;
import org.epibound.input.table.Shape;

/**
 * A GraphML file: its edges as contacts, or its nodes as people.
 *
 * @param nodes whether the rows are the nodes
 */
public record GraphMl(InputFile file, boolean nodes) implements Layout {
  private static final int BYTES_PER_ROW = 80;

  public static Layout.Found examine(InputFile file, Hints hints, Configuration hadoop) {
    SizeLimit.check(file, file.length());
    GraphMl layout = new GraphMl(file, hints.people());
    Shape shape = new Shape("GraphML");
    shape.keyed = true;
    shape.decimals = Decimals.POINT;
    shape.estimatedRows = file.contentLength() / BYTES_PER_ROW;
    shape.sample = new ArrayList<>();
    try (GraphMlCursor rows = new GraphMlCursor(file, layout.nodes, hadoop)) {
      while (shape.sample.size() < Limits.SAMPLE_ROWS && rows.advance()) {
        shape.sample.add(rows.cells());
      }
      shape.names = rows.names();
    }
    return new Layout.Found(layout, shape);
  }

  @Override
  public Cursor open(Configuration hadoop, Split split) {
    return new GraphMlCursor(file, nodes, hadoop);
  }

  @Override
  public boolean declaresPeople() {
    return true;
  }

  @Override
  public Cursor declaredPeople(Configuration hadoop) {
    return new GraphMlCursor(file, true, hadoop);
  }
}
