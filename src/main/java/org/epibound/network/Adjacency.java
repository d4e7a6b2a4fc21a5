package org.epibound.network;

import java.io.Serializable;

/**
 * A block's contacts listed by own person, for work that walks from a person to their neighbours.
 *
 * @param starts where each own person's slots begin, and one more for the end
 * @param neighbours each slot's other person, as a place in the view, ascending for each person
 * @param contacts each slot's contact in the block
 */
public record Adjacency(int[] starts, int[] neighbours, int[] contacts) implements Serializable {
  public static Adjacency of(Block block) {
    int[] near = block.near();
    int[] far = block.far();
    int[] starts = new int[block.people() + 1];
    double[] degrees = block.degrees();
    for (int person = 0; person < degrees.length; person++) {
      starts[person + 1] = starts[person] + (int) degrees[person];
    }
    int[] next = starts.clone();
    int[] neighbours = new int[block.contacts() + block.inner()];
    int[] contacts = new int[neighbours.length];
    for (int contact = 0; contact < near.length; contact++) {
      neighbours[next[near[contact]]] = far[contact];
      contacts[next[near[contact]]++] = contact;
      if (contact < block.inner()) {
        neighbours[next[far[contact]]] = near[contact];
        contacts[next[far[contact]]++] = contact;
      }
    }
    return new Adjacency(starts, neighbours, contacts);
  }

  public int degree(int person) {
    return starts[person + 1] - starts[person];
  }
}
