package org.epibound.bound.linear;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.epibound.bound.Rule;
import org.epibound.network.Block;

/** One round of a {@link PowerSearch}. */
record PowerRule() implements Rule<Gains, PowerRule.State, PowerSearch> {
  record State(double[] messages, double[] totals, double[] report) implements Serializable {}

  static State start(Block block) {
    double[] messages = new double[2 * block.contacts()];
    Arrays.fill(messages, 1);
    return new State(messages, block.degrees(), new double[0]);
  }

  @Override
  public double[] shared(State state) {
    return state.totals;
  }

  @Override
  public State advance(Block block, Gains gains, State old, double[] view, PowerSearch search) {
    double[] messages = gains.apply(block, old.messages, view);
    double scale = 1 / search.norm();
    double radius = search.radius();
    boolean pruning = search.pruning();
    double result = 0;
    double next = 0;
    double residual = 0;
    for (int message = 0; message < messages.length; message++) {
      double applied = messages[message] * scale;
      double before = old.messages[message] * scale;
      messages[message] =
          pruning ? Math.signum(applied) : applied + PowerSearch.SHIFT * radius * before;
      // A message counts in the block of the person it reaches.
      if (message < 2 * block.inner() || (message & 1) == 1) {
        result += applied;
        next += messages[message];
        residual += Math.abs(applied - radius * before);
      }
    }
    return new State(
        messages,
        Gains.totals(block, messages, new double[block.people()]),
        new double[] {result, next, residual});
  }

  @Override
  public double[] report(State state) {
    return state.report;
  }

  @Override
  public PowerSearch steer(PowerSearch search, List<double[]> reports) {
    return search.after(reports);
  }

  @Override
  public boolean isDone(PowerSearch search) {
    return search.convergence().isDone();
  }

  @Override
  public String describe(PowerSearch search) {
    return search.convergence().describe();
  }
}
