package dev.wake.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;

/** The samples of one measure, in milliseconds. */
final class Series {
  final String name;
  private final int every;
  private final DoubleSupplier take;
  private final List<Double> samples = new ArrayList<>();

  Series(String name, DoubleSupplier take) {
    this(name, 1, take);
  }

  /** A slow measure takes part only in every few rounds. */
  Series(String name, int every, DoubleSupplier take) {
    this.name = name;
    this.every = every;
    this.take = take;
  }

  /** Takes the measures in turn, in a new order each round, so that none always follows another. */
  static void interleave(int warmUp, int rounds, List<Series> all) {
    List<Series> order = new ArrayList<>(all);
    Random random = new Random(1);
    for (int round = -warmUp; round < rounds; round++) {
      Collections.shuffle(order, random);
      for (Series series : order) {
        if (round % series.every == 0) {
          double ms = series.take.getAsDouble();
          if (round >= 0) {
            series.samples.add(ms);
          }
        }
      }
    }
  }

  int runs() {
    return samples.size();
  }

  double median() {
    return percentile(0.5);
  }

  double percentile(double share) {
    return samples.stream().sorted().toList().get((int) Math.ceil(runs() * share) - 1);
  }

  double against(Series baseline) {
    return median() / baseline.median();
  }
}
