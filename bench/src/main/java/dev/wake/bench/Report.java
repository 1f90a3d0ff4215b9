package dev.wake.bench;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The benchmark's tables, as Markdown. */
final class Report {
  private final StringBuilder targets =
      new StringBuilder("| Measure | Result | Target | Holds |\n|---|---|---|---|\n");
  private final StringBuilder times =
      new StringBuilder("| Timed | Runs | Median, ms | 99th percentile, ms |\n|---|---|---|---|\n");
  private final StringBuilder more = new StringBuilder();

  void times(List<Series> all) {
    for (Series series : all) {
      times.append(
          row(series.name, series.runs(), round(series.median()), round(series.percentile(0.99))));
    }
  }

  void atMost(String measure, double result, double target) {
    targets.append(
        row(measure, round(result), "≤ " + plain(target), result <= target ? "yes" : "**no**"));
  }

  void atLeast(String measure, double result, double target) {
    targets.append(
        row(measure, round(result), "≥ " + plain(target), result >= target ? "yes" : "**no**"));
  }

  /** Starts a further table. */
  void table(Object... headings) {
    more.append('\n').append(row(headings)).append("|---".repeat(headings.length)).append("|\n");
  }

  void line(Object... cells) {
    more.append(row(cells));
  }

  static String round(double number) {
    return String.format(
        Locale.ROOT, number < 10 ? "%.2f" : number < 100 ? "%.1f" : "%,.0f", number);
  }

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  @Override
  public String toString() {
    return targets + "\n" + times + more;
  }

  private static String plain(double number) {
    return Double.toString(number).replaceFirst("\\.0$", "");
  }

  private static String row(Object... cells) {
    return Stream.of(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |\n"));
  }
}
