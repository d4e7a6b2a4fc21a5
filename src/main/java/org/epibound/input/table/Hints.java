package org.epibound.input.table;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about a file's layout. The options are shared by the contacts and the people,
 * so they bind the first and settle only what the second leaves open.
 *
 * @param columns the names, as opposed to positions, that the options give to columns
 */
public record Hints(
    boolean people,
    @Nullable String encoding,
    @Nullable String delimiter,
    @Nullable Boolean header,
    List<String> columns) {

  public boolean binding() {
    return !people;
  }

  /** Whether a row has the names that this kind of table is expected to have. */
  public boolean recognises(List<String> row) {
    if (!columns.isEmpty() && columns.stream().allMatch(name -> has(row, name))) {
      return true;
    }
    return people
        ? !Names.ids(row).isEmpty() || Names.PARAMETERS.stream().anyMatch(name -> has(row, name))
        : !Names.pairs(row).isEmpty();
  }

  private static boolean has(List<String> row, String name) {
    return !Names.lookUp(row, name).isEmpty()
        || Arrays.stream(name.split("\\+", -1))
            .allMatch(part -> !Names.lookUp(row, part).isEmpty());
  }
}
