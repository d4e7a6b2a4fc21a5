package org.epibound.bound.course;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.KnownSizeEstimation;
import org.epibound.bound.Couplings;
import org.epibound.bound.Odds;
import org.epibound.bound.Rule;
import org.epibound.model.Numbers;
import org.epibound.model.StepKernels;
import org.epibound.network.Block;

/**
 * One time step of Karrer and Newman's Eq. 3. Each message sends the latest rise in its source's
 * chance of infection, and the kernel says when that arrives. Every term is 0 or more and each rise
 * arrives exactly once, so S never rises and a long horizon ends at the final size.
 *
 * <p>The control is the number of the step to take.
 */
record MarchRule(Broadcast<StepKernels> kernels, double stepLength, int steps)
    implements Rule<MarchRule.Constants, MarchRule.State, Integer> {
  private static final double LEAST_ESCAPE = 1 / Odds.CERTAIN_MESSAGE;

  record Constants(Couplings couplings, Tile[][] tiles, Diary.Subjects subjects)
      implements Serializable {}

  /**
   * A block between steps. Message {@code 2c} goes outward on contact c, and {@code 2c + 1} inward.
   *
   * @param sent the chance that each message's source is infected and will transmit
   * @param arrived the chance that it has: {@code 1 - F}
   * @param odds each own person's odds of infection, given these arrivals
   */
  record State(float[] sent, double[] arrived, Trail[][] trails, double[] odds, Diary diary)
      implements Serializable, KnownSizeEstimation {
    /** Two states are cached at a time and share their history, so each owns up to half of it. */
    @Override
    public long estimatedSize() {
      long history = trails.length == 0 || trails[0].length == 0 ? 0 : trails[0][0].slices().length;
      long perPerson = 16 + 2L * diary.recent().length + 12L * diary.frames().size();
      return sent.length * (20 + 2 * history) + odds.length * perPerson;
    }
  }

  static State start(Block block, Constants constants) {
    int messages = 2 * block.contacts();
    return new State(
        new float[messages],
        new double[messages],
        new Trail[0][],
        constants.couplings.seeds(),
        Diary.start(constants.subjects));
  }

  @Override
  public double[] shared(State state) {
    return state.odds;
  }

  @Override
  public State advance(Block block, Constants constants, State old, double[] view, Integer step) {
    StepKernels shapes = kernels.value();
    int messages = old.sent.length;
    float[] sent = new float[messages];
    double[] arrived = new double[messages];
    Trail[][] trails = new Trail[constants.tiles.length][];
    double[] odds = constants.couplings.seeds().clone();
    float[] segment = new float[Math.min(messages, Tile.SEGMENT)];
    for (int index = 0; index < trails.length; index++) {
      int from = index * (Tile.SEGMENT / 2);
      int to = Math.min(block.contacts(), from + Tile.SEGMENT / 2);
      send(block, constants.couplings, old, view, from, to, sent, segment);
      Tile[] tiles = constants.tiles[index];
      trails[index] = new Trail[tiles.length];
      for (int tile = 0; tile < tiles.length; tile++) {
        trails[index][tile] =
            step == 1
                ? Trail.start(tiles[tile], shapes, segment)
                : old.trails[index][tile].advance(tiles[tile], shapes, step, segment);
      }
      receive(block, old.arrived, segment, from, to, arrived, odds);
    }
    Odds.capPeople(odds);
    Diary diary = old.diary.after(odds, constants.subjects);
    return step == steps
        ? new State(new float[0], new double[0], new Trail[0][], odds, diary)
        : new State(sent, arrived, trails, odds, diary);
  }

  /** Fills {@code sent}, and {@code rises} with its rise, for the contacts of one segment. */
  private static void send(
      Block block,
      Couplings couplings,
      State old,
      double[] view,
      int from,
      int to,
      float[] sent,
      float[] rises) {
    int[] near = block.near();
    int[] far = block.far();
    double[] outward = couplings.outward();
    double[] inward = couplings.inward();
    double[] arrived = old.arrived;
    for (int contact = from; contact < to; contact++) {
      sent[2 * contact] =
          (float) (outward[contact] * leavingOut(view[near[contact]], arrived[2 * contact + 1]));
      sent[2 * contact + 1] =
          (float) (inward[contact] * leavingOut(view[far[contact]], arrived[2 * contact]));
    }
    float[] before = old.sent;
    for (int message = 2 * from; message < 2 * to; message++) {
      sent[message] = Math.max(sent[message], before[message]);
    }
    for (int message = 2 * from; message < 2 * to; message++) {
      rises[message - 2 * from] = sent[message] - before[message];
    }
  }

  private static void receive(
      Block block,
      double[] before,
      float[] arrivals,
      int from,
      int to,
      double[] arrived,
      double[] odds) {
    int[] near = block.near();
    int[] far = block.far();
    int inner = block.inner();
    for (int contact = from; contact < to; contact++) {
      double outward = before[2 * contact] + arrivals[2 * (contact - from)];
      double inward = before[2 * contact + 1] + arrivals[2 * (contact - from) + 1];
      arrived[2 * contact] = outward;
      arrived[2 * contact + 1] = inward;
      odds[near[contact]] = (odds[near[contact]] + inward) / escape(inward);
      if (contact < inner) {
        odds[far[contact]] = (odds[far[contact]] + outward) / escape(outward);
      }
    }
  }

  /** A person's chance of infection without one of the arrivals that make up their odds. */
  private static double leavingOut(double odds, double arrived) {
    double escape = escape(arrived);
    return (odds * escape - arrived) / ((1 + odds) * escape);
  }

  private static double escape(double arrived) {
    return arrived < 1 ? 1 - arrived : LEAST_ESCAPE;
  }

  @Override
  public double[] report(State state) {
    return new double[0];
  }

  @Override
  public Integer steer(Integer step, List<double[]> reports) {
    return step + 1;
  }

  @Override
  public boolean isDone(Integer step) {
    return step > steps;
  }

  @Override
  public String describe(Integer step) {
    return "step %s of %s, time %s"
        .formatted(
            Numbers.count(step - 1),
            Numbers.count(steps),
            Numbers.significant((step - 1) * stepLength, 4));
  }
}
