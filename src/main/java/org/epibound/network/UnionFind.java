package org.epibound.network;

import java.util.Arrays;

/** Disjoint sets of the numbers from 0. A set is named by its smallest member. */
public final class UnionFind {
  private final int[] parents;

  public UnionFind(int size) {
    parents = new int[size];
    Arrays.setAll(parents, member -> member);
  }

  public int find(int member) {
    int at = member;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** Returns false if the two were in one set already. */
  public boolean join(int one, int other) {
    int a = find(one);
    int b = find(other);
    parents[Math.max(a, b)] = Math.min(a, b);
    return a != b;
  }

  /** Each member's set. */
  public int[] roots() {
    int[] roots = new int[parents.length];
    Arrays.setAll(roots, this::find);
    return roots;
  }
}
