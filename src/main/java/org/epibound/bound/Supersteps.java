package org.epibound.bound;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.epibound.model.Progress;
import org.epibound.network.Block;
import org.epibound.network.Checkpoints.Saved;
import org.epibound.network.Checkpoints.Slot;
import org.epibound.network.Layout;
import org.epibound.network.Post;
import org.epibound.network.Shuffles;
import org.epibound.network.Workspace;

/**
 * The one loop that runs every {@link Rule}. A superstep is one Spark job: a round and its shuffle,
 * or, when the network is a single block, many rounds in one task with no shuffle at all.
 */
public final class Supersteps<K, S, C> {
  private static final long BURST_NANOS = 2_000_000_000L;
  private static final int FIRST_BURST = 256;

  /** The last states, cached until the workspace closes, and the control that ended the loop. */
  public record Outcome<S, C>(JavaRDD<S> states, C control) {}

  private record Burst<S, C>(S state, C control) implements Serializable {}

  private final String name;
  private final Rule<K, S, C> rule;
  private final Layout layout;
  private final JavaRDD<K> constants;
  private final Workspace workspace;
  private final List<Integer> shuffles = new ArrayList<>();

  private JavaRDD<S> states;
  // The cached RDD behind the states.
  private JavaRDD<?> held;
  private C control;
  private int step;
  private int burst = FIRST_BURST;

  private Supersteps(
      String name,
      Rule<K, S, C> rule,
      Layout layout,
      JavaRDD<K> constants,
      Outcome<S, C> start,
      Workspace workspace) {
    this.name = name;
    this.rule = rule;
    this.layout = layout;
    this.constants = constants;
    this.workspace = workspace;
    states = start.states.map(state -> state);
    held = states;
    control = start.control;
  }

  /** Runs rounds from {@code start} until the rule is done. {@code constants} should be cached. */
  public static <K, S, C> Outcome<S, C> run(
      String name,
      Rule<K, S, C> rule,
      Layout layout,
      JavaRDD<K> constants,
      Outcome<S, C> start,
      Workspace workspace) {
    return new Supersteps<>(name, rule, layout, constants, start, workspace).run();
  }

  private Outcome<S, C> run() {
    Progress progress = workspace.progress().throttled();
    Optional<Slot> slot = workspace.checkpoints().next(name, workspace);
    workspace.onClose(this::release);
    slot.flatMap(saves -> saves.<S, C>latest(layout.partitions())).ifPresent(this::resume);
    keep(states);
    while (!rule.isDone(control)) {
      step++;
      boolean due = layout.partitions() == 1 || step % workspace.checkpoints().interval() == 0;
      JavaRDD<?> previous = held;
      try {
        advance(due && slot.isEmpty());
      } finally {
        Workspace.uncache(previous);
      }
      if (slot.isPresent() && (due || rule.isDone(control))) {
        save(slot.get());
      }
      if (due) {
        Shuffles.remove(workspace.context(), shuffles);
      }
      progress.say(name + ": " + rule.describe(control));
    }
    return new Outcome<>(states, control);
  }

  private void advance(boolean cutLineage) {
    if (layout.partitions() == 1) {
      runBurst(cutLineage);
    } else {
      runRound(cutLineage);
    }
  }

  private void runRound(boolean cutLineage) {
    Rule<K, S, C> shipped = rule;
    C steering = control;
    var parcels =
        layout
            .blocks()
            .zip(states)
            .flatMapToPair(pair -> pair._1().routes().parcels(shipped.shared(pair._2()), 1));
    var inboxes = Post.deliver(parcels, layout.partitions());
    shuffles.add(Shuffles.feeding(inboxes));
    states =
        Post.zip(
            layout.blocks().zip(constants).rdd().toJavaRDD(),
            states,
            inboxes,
            (fixed, state, inbox) -> {
              double[] view = fixed._1().routes().view(shipped.shared(state), inbox, 1);
              return shipped.advance(fixed._1(), fixed._2(), state, view, steering);
            });
    keep(states, cutLineage);
    control = rule.steer(control, states.map(shipped::report).collect());
  }

  /** The driver fixes each burst's length, so that a recomputed task ends in the same state. */
  private void runBurst(boolean cutLineage) {
    Rule<K, S, C> shipped = rule;
    C steering = control;
    int rounds = burst;
    JavaRDD<Burst<S, C>> ends =
        Post.zip(
            layout.blocks(),
            constants,
            states,
            (block, fixed, state) ->
                burst(shipped, block, fixed, new Burst<>(state, steering), rounds));
    keep(ends, cutLineage);
    long started = System.nanoTime();
    control = ends.map(Burst::control).collect().get(0);
    states = ends.map(Burst::state);
    if (System.nanoTime() - started < BURST_NANOS && burst < 1 << 20) {
      burst *= 4;
    }
  }

  private static <K, S, C> Burst<S, C> burst(
      Rule<K, S, C> rule, Block block, K constants, Burst<S, C> from, int rounds) {
    S state = from.state;
    C control = from.control;
    for (int round = 0; round < rounds && !rule.isDone(control); round++) {
      state = rule.advance(block, constants, state, rule.shared(state), control);
      control = rule.steer(control, List.of(rule.report(state)));
    }
    return new Burst<>(state, control);
  }

  private void save(Slot slot) {
    JavaRDD<S> saved = slot.save(step, states, control);
    Workspace.uncache(held);
    states = saved;
    keep(states);
  }

  private void resume(Saved<S, C> saved) {
    step = saved.round();
    states = saved.states();
    control = saved.control();
    workspace.progress().say(name + ": resuming from " + rule.describe(control));
  }

  private void keep(JavaRDD<?> rdd) {
    keep(rdd, false);
  }

  /** A long lineage would overflow the stack and make every round slower than the last. */
  private void keep(JavaRDD<?> rdd, boolean cutLineage) {
    held = Workspace.persist(name, rdd);
    if (cutLineage) {
      rdd.rdd().localCheckpoint();
    }
  }

  private void release() {
    Workspace.uncache(held);
    Shuffles.remove(workspace.context(), shuffles);
  }
}
