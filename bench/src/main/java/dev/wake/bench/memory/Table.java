package dev.wake.bench.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The results in Markdown, with a column for each project and one for all. */
final class Table {
  private Table() {}

  static String of(Map<String, List<Sample>> projects) {
    List<String> heads = new ArrayList<>(projects.keySet());
    heads.add("All");
    List<List<Sample>> columns = new ArrayList<>(projects.values());
    columns.add(projects.values().stream().flatMap(List::stream).toList());

    StringBuilder table = new StringBuilder(line("Measure", "Target", heads));
    table.append("|---".repeat(heads.size() + 2)).append("|\n");
    for (Row row : Row.values()) {
      List<String> cells = columns.stream().map(samples -> cell(row, samples)).toList();
      table.append(line(row.measure, row.target, cells));
    }
    List<String> unmeasured = new ArrayList<>(Collections.nCopies(projects.size(), ""));
    unmeasured.add("model-labelled, from `--dump`");
    return table + line("Of 60 random proposals, worth keeping", "0.7", unmeasured);
  }

  private static String line(String measure, String target, List<String> cells) {
    return "| " + measure + " | " + target + " | " + String.join(" | ", cells) + " |\n";
  }

  private static String cell(Row row, List<Sample> samples) {
    int[] values =
        samples.stream()
            .filter(each -> each.row() == row)
            .mapToInt(Sample::value)
            .sorted()
            .toArray();
    if (values.length == 0) {
      return "no cases";
    }
    if (row.form == Row.Form.MEDIAN) {
      return String.format(Locale.ROOT, "%,d", values[values.length / 2]);
    }
    int sum = Arrays.stream(values).sum();
    String form = row == Row.PASSING ? "%.3f (%d/%d)" : "%.2f (%d/%d)";
    return String.format(Locale.ROOT, form, (double) sum / values.length, sum, values.length);
  }
}
