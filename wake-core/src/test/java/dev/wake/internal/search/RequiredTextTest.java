package dev.wake.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.error.WakeException;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequiredTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      emptyValue = "",
      value = {
        "\\bconsole\\.log\\(;console.log(",
        "colou?r_name;r_name",
        "(a|b)[x-z]{2}TODO;TODO",
        "left|right;''",
        "(?i)secret;''",
        "\\x41bc;''",
        "[]a]bc;''",
        "(broken;''"
      })
  void itIsTheLongestRunThatIsSure(String regex, String required) {
    assertThat(RequiredText.of(regex)).isEqualTo(required);
  }

  @Provide
  Arbitrary<String> patterns() {
    return Arbitraries.of(
            "a",
            "b",
            "ab",
            "a",
            "b",
            ".",
            "\\.",
            "?",
            "*",
            "+",
            "{0}",
            "{0,2}",
            "{",
            "}",
            "(",
            ")",
            "(?:",
            "(?i)",
            "|",
            "[",
            "]",
            "[^",
            "[ab]",
            "[[:alpha:]]",
            "\\]",
            "\\b",
            "\\x61",
            "\\Q",
            "\\E",
            "\\pL",
            "^",
            "$")
        .list()
        .ofMinSize(1)
        .ofMaxSize(6)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "1", tries = 20_000)
  void everyMatchHoldsIt(@ForAll("patterns") String regex) {
    String required = RequiredText.of(regex);
    List<String> without =
        Stream.of(
                "", "a", "b", "A", "B", "ab", "ba", "aab", "abb", "aba", ".", "a.", "]", "a]", "{",
                "a{", "}", "b}")
            .filter(text -> !text.contains(required))
            .toList();

    assertThat(without).noneMatch(text -> finds(regex, text));
  }

  private static boolean finds(String regex, String text) {
    try {
      return UserPattern.compile(regex).matcher(text).find();
    } catch (WakeException e) {
      return false;
    }
  }
}
