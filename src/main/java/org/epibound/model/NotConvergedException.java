package org.epibound.model;

/**
 * An iteration ran out of rounds. What it had reached is no bound, so none is given. Public API.
 */
public final class NotConvergedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NotConvergedException(String message) {
    super(message);
  }
}
