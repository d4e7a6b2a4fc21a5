package org.epibound.bound;

import java.util.List;

/** A rule that iterates to a fixed point. Its reports are those of a {@link Pace.Tally}. */
public interface PacedRule<K> extends Rule<K, PacedState, Pace> {
  @Override
  default double[] shared(PacedState state) {
    return state.totals();
  }

  @Override
  default PacedState detach(PacedState state) {
    return state.detach();
  }

  @Override
  default double[] report(PacedState state) {
    return state.report();
  }

  @Override
  default Pace steer(Pace pace, List<double[]> reports) {
    return pace.after(reports);
  }

  @Override
  default boolean isDone(Pace pace) {
    return pace.convergence().isDone();
  }

  @Override
  default String describe(Pace pace) {
    return pace.convergence().describe();
  }
}
