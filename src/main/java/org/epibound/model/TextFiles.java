package org.epibound.model;

/** Reads the small files that expressions name, so that this package needs no file system. */
@FunctionalInterface
public interface TextFiles {
  String read(String path);
}
