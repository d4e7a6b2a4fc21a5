package org.epibound.analysis;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.epibound.model.Options;
import org.epibound.network.Checkpoints;
import org.epibound.network.Workspace;

/** Opens the workspace of an analysis, with its checkpoints in the place that the options name. */
public final class Workspaces {
  private static final int CHECKPOINT_ROUNDS = 25;

  private Workspaces() {}

  public static Workspace open(Options options, Environment environment) {
    Optional<Path> folder =
        options
            .find(EngineOptions.CHECKPOINT_DIR)
            .map(dir -> new Path(dir, "epibound-" + UUID.randomUUID()));
    var workspace =
        new Workspace(
            environment.spark(),
            environment.progress(),
            folder
                .map(path -> Checkpoints.in(path, CHECKPOINT_ROUNDS))
                .orElseGet(Checkpoints::none));
    folder.ifPresent(path -> workspace.onClose(() -> delete(path, environment)));
    return workspace;
  }

  private static void delete(Path folder, Environment environment) {
    try {
      folder.getFileSystem(environment.hadoop()).delete(folder, true);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
