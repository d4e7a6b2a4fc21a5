package org.epibound.benchmark;

import static org.epibound.benchmark.Bench.print;

import org.epibound.benchmark.Bench.Run;

/** The final size against other solvers of the same recursion. */
record FinalSizeRatios(Bench bench) {
  void plainLoop(Scene scene) {
    Run blocks = bench.median(scene.inFourGigabytes());
    Run loop = bench.baseline("plain-loop " + scene.network() + " " + scene.transmissibility());
    versus(
        scene.name() + ": plain loop / blocks in 4 GB",
        ">= 1",
        loop,
        loop.number("/seconds"),
        blocks);
    print(
        scene.name() + ": the loop in the blocks' cache order / blocks",
        loop.number("/ordered") / blocks.timing("final_size"),
        "",
        "%.2f s / %.2f s",
        loop.number("/ordered"),
        blocks.timing("final_size"));
    Run shuffled = bench.epibound(scene.inFourGigabytes() + Bench.SHUFFLED);
    versus(
        scene.name() + ": plain loop / blocks that shuffle",
        "",
        loop,
        loop.number("/seconds"),
        shuffled);
    double components = blocks.timing("components");
    print(
        scene.name() + ": exact column / whole run",
        components / blocks.seconds(),
        "small",
        "%.1f s / %.1f s",
        components,
        blocks.seconds());
  }

  void graphx(Scene scene) {
    Run graphx = bench.epibound(scene.finalSize() + " --engine graphx");
    versus(
        scene.name() + ": GraphX / blocks in 4 GB",
        ">= 20",
        graphx,
        graphx.timing("final_size"),
        bench.median(scene.inFourGigabytes()));
    versus(
        scene.name() + ": GraphX / blocks that shuffle",
        "",
        graphx,
        graphx.timing("final_size"),
        bench.epibound(scene.inFourGigabytes() + Bench.SHUFFLED));
  }

  private static void versus(String what, String target, Run rival, double seconds, Run blocks) {
    print(
        what,
        seconds / blocks.timing("final_size"),
        target,
        "%.2f s, %.0f rounds / %.2f s, %.0f rounds; attack rate %.4f, apart by %.0e",
        seconds,
        rival.number("/rounds"),
        blocks.timing("final_size"),
        blocks.number("/rounds"),
        blocks.number("/attack_rate"),
        Math.abs(rival.number("/attack_rate") - blocks.number("/attack_rate")));
  }
}
