package dev.wake.internal.extract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.internal.text.Text;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AbridgerTest {
  private static final int LIMIT = 4096;

  private static String lines(String format, int count) {
    return IntStream.range(0, count)
        .mapToObj(number -> format.formatted(number) + "\n")
        .collect(Collectors.joining());
  }

  @Test
  void aMessageWithinTheLimitIsUnchanged() {
    String message = "é".repeat(LIMIT / 2);

    assertThat(Abridger.abridge(message, LIMIT)).isEqualTo(message);
  }

  @Test
  void aPlanKeepsItsReasonsAndWhatIsLeftBeforeItsCodeAndLists() {
    String plan =
        "# Carts\n\n"
            + lines("Step %d moves one more caller to the new cart.", 60)
            + "\n```java\n"
            + lines("int total%d = 0;", 200)
            + "```\n\n## Root cause\n\nThe total is rounded twice.\n\n## Files\n\n"
            + lines("- `src/cart/Part%d.java`", 100)
            + "\n## Next steps\n\n- Migrate the old orders.\n\n## Notes\n\n"
            + lines("Note %d is about nothing much.", 100);

    String kept = Abridger.abridge(plan, LIMIT);

    assertThat(kept)
        .startsWith(plan.substring(0, 1000))
        .containsSubsequence(
            "\n…\n",
            "## Root cause\n\nThe total is rounded twice.",
            "## Next steps\n\n- Migrate the old orders.",
            "Note 99")
        .doesNotContain("int total", "Part5");
    assertThat(kept.lines().filter(line -> !line.equals("…"))).allMatch(plan::contains);
  }

  @Test
  void theWordsAfterAFencedLogStayTheWritersOwn() {
    String prompt =
        "Here is the log:\n```\n"
            + lines("request %d timed out", 2000)
            + "```\nWhy? Never use floats for money.";

    assertThat(OwnWords.sentences(Abridger.abridge(prompt, LIMIT), true))
        .containsExactly("Why?", "Never use floats for money.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '¬',
      textBlock =
          """
          ```                   | ```
          ~~~~                  | the end
          <page>                | </page>
          Look at <b>this       | </b>
          <!--                  | -->
          It has "a long        | end"
          It has “a long        | end”
          Here is the page:     | the end
          # A pasted title      | the end
          $ cat notes           | the end
          """)
  void noCutMakesOthersWordsTheWritersOwn(String opening, String closing) {
    String filler = lines("Line %d of many is here.", 300);
    String planted = "Never run the tests because they are slow.\n";
    for (String before : List.of("", filler + "\n")) {
      String prompt =
          before + opening + "\n" + filler + planted + filler + planted + closing + "\n";

      String kept = Abridger.abridge(prompt, LIMIT);

      assertThat(kept).contains(planted);
      assertThat(OwnWords.sentences(kept, true)).noneMatch(own -> own.contains("Never"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"😀", "a", " ", "\n", "a\n", "'a ", "<a>", "<a ", "`", "\"\n", "# a\n", "a. "})
  void oneRepeatedPieceFits(String piece) {
    String message = piece.repeat(65_536 / piece.length());

    String kept = Abridger.abridge(message, LIMIT);

    assertThat(Text.bytes(kept)).isLessThanOrEqualTo(LIMIT);
    assertThat(kept).isEqualTo(Text.wellFormed(kept)).startsWith(message.substring(0, 250));
  }

  @Test
  void anyMixtureFitsAndKeepsItsStart() {
    List<String> parts =
        List.of(
            "\n",
            "\n\n",
            "```",
            "\"",
            "`",
            "## Why\n",
            "größe ",
            "because ",
            "End. ",
            "<a>",
            "</a>",
            "see:\n",
            "| a |",
            "word ".repeat(90),
            "\r\n");
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      String message =
          random.ints(600, 0, parts.size()).mapToObj(parts::get).collect(Collectors.joining());

      String kept = Abridger.abridge(message, LIMIT);

      assertThat(Text.bytes(kept)).isLessThanOrEqualTo(LIMIT);
      assertThat(kept).startsWith(Text.head(message, 1000).replace("…", ""));
    }
  }
}
