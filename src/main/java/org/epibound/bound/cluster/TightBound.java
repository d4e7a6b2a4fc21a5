package org.epibound.bound.cluster;

import org.apache.spark.api.java.JavaRDD;
import org.epibound.bound.FinalSize;
import org.epibound.model.Convergence.Limits;
import org.epibound.model.Disease;
import org.epibound.network.Population;
import org.epibound.network.Risks;
import org.epibound.network.Workspace;

/**
 * The final-size bound with every cluster solved exactly. It runs the plain rule on the contacts
 * between clusters, and after each round lets the infection spread within them.
 *
 * @param surplus for {@link org.epibound.bound.Components#trees(JavaRDD)}, to tell where it is
 *     exact
 * @param tables how many parts of clusters have a loop, and so needed a table
 */
public record TightBound(Risks risks, JavaRDD<double[]> surplus, long tables) {
  /** {@code leaders} gives each person's cluster as the number of one of its members. */
  public static TightBound solve(
      Population population,
      JavaRDD<double[]> leaders,
      Disease disease,
      Limits limits,
      Workspace workspace) {
    Gathering gathering = Gathering.of(population, leaders, workspace);
    FinalSize solved = gathering.solve(gathering.population(), disease, limits, workspace);
    Risks risks = solved.risks();
    JavaRDD<Knots> knots = solved.constants().map(fixed -> (Knots) fixed.local());
    return new TightBound(
        new Risks(gathering.takeHome(risks.values()), risks.convergence()),
        gathering.takeHome(knots.map(Knots::surplus)),
        knots.map(own -> (long) own.tables().size()).reduce(Long::sum));
  }
}
