package org.epibound.model;

import java.util.Optional;

/** A mistake in the options or the data. The message names the cause and the cure. Public API. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Finds the user's mistake behind a failure, since Spark wraps what its tasks throw. */
  @Internal
  public static Optional<BadInputException> behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException mistake) {
        return Optional.of(mistake);
      }
    }
    return Optional.empty();
  }
}
