package org.epibound.results;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text for a terminal, where users' data must stay text. */
public final class Terminal {
  private static final int WIDTH = 100;
  // Control characters, and those that reorder the text around them.
  private static final Pattern ACTIVE = Pattern.compile("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069]");

  private Terminal() {}

  /** Spells out the characters that a terminal would obey rather than show. */
  public static String inert(String text) {
    return ACTIVE
        .matcher(text)
        .replaceAll(
            found -> Matcher.quoteReplacement("\\u%04x".formatted((int) found.group().charAt(0))));
  }

  /** A label, and beside it text that wraps in its own column. */
  public static String labelled(String label, int labelWidth, String text) {
    int indent = Math.max(labelWidth, label.length()) + 2;
    var lines = new StringBuilder(inert(label)).append(" ".repeat(indent - label.length()));
    int column = indent;
    for (String word : inert(text).split(" ", -1)) {
      if (column > indent) {
        boolean fits = column + 1 + word.length() <= WIDTH;
        lines.append(fits ? " " : "\n" + " ".repeat(indent));
        column = fits ? column + 1 : indent;
      }
      lines.append(word);
      column += word.length();
    }
    return lines.append('\n').toString();
  }
}
