package dev.wake.internal.extract;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.internal.file.TextFile;
import dev.wake.item.Entry;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExtractorTest {
  static Stream<String> cases() throws IOException {
    try (InputStream in =
        requireNonNull(ExtractorTest.class.getResourceAsStream("/extraction-cases.txt"))) {
      return TextFile.read(in.readAllBytes()).lines().filter(line -> !line.startsWith("#"));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void onlyWhatIsMeantToLastIsFound(String line) {
    String[] cells = line.split(" \\| ?", -1);

    List<Entry> found = Extractor.entriesIn(cells[1].replace("\\n", "\n"), cells[0].equals("user"));

    assertThat(found.stream().map(ExtractorTest::describe).collect(Collectors.joining("; ")))
        .as(cells[1])
        .isEqualTo(cells[2]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ok, ", "<a>", "'a ", "`", "please ", " ", "I tried ", "never ", "\""})
  void aMessageOfOneRepeatedPieceYieldsNothing(String piece) {
    assertThat(Extractor.entriesIn(piece.repeat(4096 / piece.length()), true)).isEmpty();
  }

  private static String describe(Entry entry) {
    return entry.kind().label()
        + ": "
        + Stream.of(entry.kind().textField(), "reason", "rationale")
            .flatMap(field -> entry.values(field).stream())
            .collect(Collectors.joining(" / "));
  }
}
