package dev.wake.internal.items;

/** A pure function whose results are kept under its identity, so it must be held in a constant. */
public interface Derivation<S, T> {
  T apply(S source);
}
