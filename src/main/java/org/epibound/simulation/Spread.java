package org.epibound.simulation;

import java.util.Arrays;

/**
 * The mean of one number from each realisation, and how well it is known. The error comes from the
 * spread between realisations: within one, people's fates are far from independent.
 *
 * @param error the mean's standard error; NaN from a single realisation
 */
public record Spread(int count, double mean, double error) {
  /** Takes counts of people, and gives shares of {@code people}. */
  public static Spread ofShares(long[] counts, long people) {
    double mean = (double) Arrays.stream(counts).sum() / counts.length;
    double squares = Arrays.stream(counts).mapToDouble(c -> Math.pow((double) c - mean, 2)).sum();
    double error = Math.sqrt(squares / (counts.length - 1) / counts.length);
    return new Spread(counts.length, mean / (double) people, error / (double) people);
  }
}
