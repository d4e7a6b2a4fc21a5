package org.epibound.analysis;

import org.epibound.network.Workspace;
import org.epibound.results.Findings;

/** Work whose options have been checked, and which only now needs Spark. */
@FunctionalInterface
public interface Analysis {
  /** The findings' tables stay valid until the workspace closes. */
  Findings run(Workspace workspace);
}
