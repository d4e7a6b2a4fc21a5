package org.epibound.bound.course;

import java.io.Serializable;

/**
 * What one {@link Tile}'s messages have sent that is still on its way.
 *
 * @param initial what the cases at time 0 sent
 * @param history what was sent in each recent step
 * @param waiting what has outlived the kernel's head and has not yet arrived
 * @param memories the state of each link in the tail's filter, if it has one
 */
record Trail(float[] initial, History history, float[] waiting, float[][] memories)
    implements Serializable {
  Trail detach() {
    return new Trail(initial, history.detach(), waiting.clone(), Slices.copy(memories));
  }
}
