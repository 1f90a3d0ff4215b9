package dev.wake.bench;

/** The baseline of a JVM's start. */
final class Empty {
  private Empty() {}

  public static void main(String[] arguments) {}
}
