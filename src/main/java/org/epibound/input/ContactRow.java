package org.epibound.input;

import java.io.Serializable;

/**
 * One validated row of contacts, before repeats are merged. The ids are not empty and may be equal.
 * The weight is finite, at least 0 and not yet scaled; it is 1 where the row has none.
 */
public record ContactRow(String src, String dst, double weight) implements Serializable {}
