package org.epibound.cli;

import java.io.PrintWriter;
import java.util.List;
import org.epibound.analysis.Environment;
import org.epibound.analysis.Sources;
import org.epibound.model.Options;

/** What a command was called with. */
record Invocation(
    Options options, List<String> arguments, Environment environment, PrintWriter out) {
  Sources sources() {
    return Sources.open(options, environment);
  }
}
