package org.epibound.benchmark;

import static org.epibound.benchmark.Bench.print;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.epibound.benchmark.Bench.Run;

/** Prints the ratios of docs/benchmarks.md: all sections, or those named as arguments. */
public final class Benchmark {
  static final long SEED = 1;
  static final double INFECTED = 0.001;

  /** The transmissibility and the rate are set for each network to give a large outbreak. */
  private record Scene(String name, String network, double transmissibility, double rate) {
    String start() {
      return " --network " + network + " --random-seed " + SEED + " --initial-infected " + INFECTED;
    }

    String finalSize() {
      return "run" + start() + " --transmissibility " + transmissibility;
    }

    String timed() {
      return "run" + start() + times(rate);
    }
  }

  private static final Scene POISSON =
      new Scene("poisson", "poisson(people=1000000,mean=10)", 0.2, 0.05);
  private static final Scene TOWN = new Scene("town", "town(people=1000000)", 0.1, 0.02);
  private static final List<Scene> SCENES =
      List.of(
          POISSON,
          new Scene("powerlaw", "powerlaw(people=1000000,exponent=2.5,min=4,max=1000)", 0.2, 0.05),
          TOWN);
  private static final String FOUR_GB = " --driver-memory 4g";
  private static final String BARE = " --transmissibility 0.2 --initial-infected " + INFECTED;

  private final Bench bench;

  private Benchmark(Bench bench) {
    this.bench = bench;
  }

  public static void main(String[] wanted) throws IOException {
    Path scratch = Files.createTempDirectory(Path.of("target"), "benchmark");
    var benchmark = new Benchmark(new Bench(scratch));
    Map<String, Runnable> sections = new LinkedHashMap<>();
    SCENES.forEach(scene -> sections.put("loop:" + scene.name, () -> benchmark.plainLoop(scene)));
    SCENES.forEach(scene -> sections.put("graphx:" + scene.name, () -> benchmark.graphx(scene)));
    sections.put("course", benchmark::timeCourse);
    SCENES.forEach(
        scene -> sections.put("simulation:" + scene.name, () -> benchmark.simulation(scene)));
    sections.put("tighten", benchmark::tighten);
    sections.put("planning", benchmark::planning);
    sections.put("files", benchmark::files);
    sections.put("scale", benchmark::scale);
    try {
      if (!sections.keySet().containsAll(List.of(wanted))) {
        throw new IllegalArgumentException("The sections are " + sections.keySet());
      }
      System.out.printf("%-58s %7s  %-7s %s%n", "ratio", "value", "target", "from");
      (wanted.length == 0 ? sections.keySet() : List.of(wanted))
          .forEach(name -> sections.get(name).run());
    } finally {
      FileUtils.deleteDirectory(scratch.toFile());
    }
  }

  private static String times(double rate) {
    return " --transmission exponential(rate=" + rate + ") --recovery gamma(mean=5,sd=2)";
  }

  private void plainLoop(Scene scene) {
    Run blocks = bench.epibound(scene.finalSize() + FOUR_GB);
    Run loop = bench.baseline("plain-loop " + scene.network + " " + scene.transmissibility);
    versus(
        scene.name + ": plain loop / blocks in 4 GB",
        ">= 1",
        loop,
        loop.number("/seconds"),
        blocks);
    print(
        scene.name + ": the loop in the blocks' cache order / blocks",
        loop.number("/ordered") / blocks.timing("final_size"),
        "",
        "%.2f s / %.2f s",
        loop.number("/ordered"),
        blocks.timing("final_size"));
    double components = blocks.timing("components");
    print(
        scene.name + ": exact column / whole run",
        components / blocks.seconds(),
        "small",
        "%.1f s / %.1f s",
        components,
        blocks.seconds());
  }

  private void graphx(Scene scene) {
    Run graphx = bench.epibound(scene.finalSize() + " --engine graphx");
    versus(
        scene.name + ": GraphX / blocks in 4 GB",
        ">= 20",
        graphx,
        graphx.timing("final_size"),
        bench.epibound(scene.finalSize() + FOUR_GB));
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

  private Run course(String run) {
    return bench.epibound(run + " --until 80 --driver-memory 12g");
  }

  private static double stepSeconds(Run run) {
    return run.number("/time_course/last_pass_seconds") / run.number("/time_course/steps");
  }

  private void timeCourse() {
    Run plain = course(POISSON.timed());
    double round = plain.timing("final_size") / plain.number("/rounds");
    print(
        "poisson: time step / final-size round, in 12 GB",
        stepSeconds(plain) / round,
        "<= 3",
        "%.3f s / %.3f s; %.0f steps of history",
        stepSeconds(plain),
        round,
        plain.number("/time_course/history_steps"));
    Path file = ContactFiles.weighted(bench.file("weighted.csv"), 5_000_000);
    Run weighted =
        course("run --contacts " + file + " --initial-infected " + INFECTED + times(POISSON.rate));
    print(
        "time step with all weights different / equal",
        stepSeconds(weighted) / stepSeconds(plain),
        "<= 2",
        "%.3f s / %.3f s",
        stepSeconds(weighted),
        stepSeconds(plain));
  }

  private void simulation(Scene scene) {
    // A coarse step keeps the time course, which --until brings along, out of the way.
    String sample = scene.timed() + " --until 80 --step 8 --realisations 40 --master local";
    double one = bench.epibound(sample + "[1]").number("/simulation/realisation_seconds");
    double two = bench.epibound(sample + "[2]").number("/simulation/realisation_seconds");
    print(
        scene.name + ": realisations on two cores / one",
        one / two,
        ">= 1.7",
        "40 with times in %.1f s / %.1f s",
        two,
        one);
    Run course = course(scene.timed());
    print(
        scene.name + ": 2,500 realisations / time course",
        two / 40 * 2500 / course.timing("time_course"),
        ">= 3",
        "%.0f s, scaled / %.1f s; step %s, error %.0e",
        two / 40 * 2500,
        course.timing("time_course"),
        course.number("/time_course/step"),
        course.number("/time_course/discretisation_error"));
  }

  private void tighten() {
    for (String clusters : List.of(" --cluster-column household", "")) {
      Run run = bench.epibound(TOWN.timed() + " --tighten" + clusters);
      double extra = run.timing("clusters") + run.timing("tight_final_size");
      print(
          "town: tight / plain bound, " + (clusters.isEmpty() ? "clusters found" : "households"),
          extra / run.timing("final_size"),
          "<= 5",
          "(%.1f s + %.1f s) / %.1f s; attack rates %.4f / %.4f",
          run.timing("clusters"),
          run.timing("tight_final_size"),
          run.timing("final_size"),
          run.number("/tight_attack_rate"),
          run.number("/attack_rate"));
    }
  }

  private void planning() {
    Run adjoint = bench.baseline("gradient " + POISSON.network + " " + POISSON.transmissibility);
    print(
        "poisson: gradient / final size",
        adjoint.number("/gradient") / adjoint.number("/solve"),
        "<= 3",
        "%.2f s / %.2f s",
        adjoint.number("/gradient"),
        adjoint.number("/solve"));
    Run sweep =
        bench.epibound("compare" + POISSON.start() + " --sweep transmissibility=0.13:0.32:0.01");
    double single = bench.epibound(POISSON.finalSize() + FOUR_GB).seconds();
    print(
        "poisson: 20-point sweep / 20 runs",
        sweep.seconds() / (20 * single),
        "< 0.5",
        "%.1f s / (20 x %.1f s)",
        sweep.seconds(),
        single);
  }

  private void files() {
    Path gzipped = ContactFiles.random(bench.file("contacts.csv.gz"), 5_000_000);
    Run job = bench.epibound("run --contacts " + gzipped + BARE);
    double group = bench.baseline("read-and-group " + gzipped).number("/seconds");
    print(
        "load and write / Spark's read and group",
        (job.timing("load") + job.timing("write")) / group,
        "<= 2",
        "(%.1f s + %.1f s) / %.1f s",
        job.timing("load"),
        job.timing("write"),
        group);

    double few =
        bench
            .epibound(
                "run --contacts " + ContactFiles.random(bench.file("few.csv"), 1_000_000) + BARE)
            .timing("load");
    double many =
        bench
            .epibound(
                "run --contacts " + ContactFiles.random(bench.file("many.csv"), 10_000_000) + BARE)
            .timing("load");
    print(
        "loading ten million rows / one million",
        many / few,
        "<= 12",
        "%.1f s / %.1f s",
        many,
        few);

    Path office = ContactFiles.office(bench.file("office.dat.gz"));
    double small =
        bench
            .epibound(
                "run --contacts "
                    + office
                    + " --time 1 --src 2 --dst 3 --initial-infected 0.01"
                    + times(0.0006))
            .seconds();
    double bare = bench.baseline("write-one-table " + bench.file("table")).seconds();
    print("small job / bare Spark job", small / bare, "<= 1.5", "%.1f s / %.1f s", small, bare);
  }

  private void scale() {
    double million = bench.epibound(POISSON.finalSize() + FOUR_GB).timing("final_size");
    Map<String, String> variants = new LinkedHashMap<>();
    variants.put(
        "ten million people in 16 GB / one million|<= 13",
        POISSON.finalSize().replace("people=1000000", "people=10000000") + " --driver-memory 16g");
    variants.put("64 partitions / 2|<= 3", POISSON.finalSize() + " --partitions 64");
    variants.put(
        "a 600 MB heap, which spills / 4 GB|ends", POISSON.finalSize() + " --driver-memory 600m");
    variants.forEach(
        (label, arguments) -> {
          Run run = bench.epibound(arguments);
          String[] parts = label.split("\\|", -1);
          print(
              "poisson: " + parts[0],
              run.timing("final_size") / million,
              parts[1],
              "%.1f s / %.1f s; %.0f partitions, whole run %.0f s",
              run.timing("final_size"),
              million,
              run.number("/parameters/partitions"),
              run.seconds());
        });
    hub(million);
  }

  /** A star is a tree, so its attack rate has a closed form. */
  private void hub(double million) {
    int leaves = 1_000_000;
    double x = 1e-7;
    double p = 0.4;
    Run run =
        bench.epibound(
            "run --contacts "
                + ContactFiles.star(bench.file("star.csv"), leaves)
                + " --partitions 2 --transmissibility "
                + p
                + " --initial-infected "
                + x);
    double hub = -Math.expm1(Math.log1p(-x) + leaves * Math.log1p(-p * x));
    double leaf = x - (1 - x) * p * Math.expm1(Math.log1p(-x) + (leaves - 1) * Math.log1p(-p * x));
    double error = Math.abs(run.number("/attack_rate") * (leaves + 1) / (hub + leaves * leaf) - 1);
    print(
        "a hub with a million contacts / poisson",
        run.timing("final_size") / million,
        "small",
        "%.1f s / %.1f s; relative error %.0e",
        run.timing("final_size"),
        million,
        error);
  }
}
