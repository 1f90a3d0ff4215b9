package dev.wake.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.text.Json;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PayloadsTest {
  private static List<String> frames(InputStream in) {
    List<String> frames = new ArrayList<>();
    try (Payloads payloads = Payloads.from(in, Optional.empty())) {
      for (Optional<Payloads.Frame> next = payloads.next();
          next.isPresent();
          next = payloads.next()) {
        frames.add(
            next.get().line()
                + " "
                + (next.get().fault().isEmpty()
                    ? Json.compact(next.get().parse())
                    : next.get().fault()));
      }
    }
    return frames;
  }

  @Test
  void aBrokenLineCostsOnlyItself() {
    String stream =
        """
        {"a":"}\\""}
        {"cut":"in a str
        {"cut":[1,
        {
          "b": {
          }
        }
        nonsense {

        {"c":3}\
        """;

    assertThat(frames(new ByteArrayInputStream(stream.getBytes(UTF_8))))
        .containsExactly(
            "1 {\"a\":\"}\\\"\"}",
            "2 The payload was cut off after 17 bytes.",
            "3 The payload was cut off after 11 bytes.",
            "4 {\"b\":{}}",
            "8 The payload is not a JSON object.",
            "10 {\"c\":3}");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false"})
  void theEncodingMakesNoDifference(String charset, boolean marked) {
    byte[] bytes =
        ((marked ? "\uFEFF" : "") + "{\"a\":\"größe\"}\r\n\r\n{}")
            .getBytes(Charset.forName(charset));

    assertThat(frames(new ByteArrayInputStream(bytes)))
        .containsExactly("1 {\"a\":\"größe\"}", "3 {}");
  }

  @Test
  void aPayloadOverTheLimitIsRefusedByName() {
    List<InputStream> parts =
        new ArrayList<>(List.of(new ByteArrayInputStream("{\"a\":\"".getBytes(UTF_8))));
    byte[] megabyte = "x".repeat(1 << 20).getBytes(UTF_8);
    IntStream.range(0, 65).forEach(i -> parts.add(new ByteArrayInputStream(megabyte)));
    parts.add(new ByteArrayInputStream("\"}\n{}".getBytes(UTF_8)));

    assertThat(frames(new SequenceInputStream(Collections.enumeration(parts))))
        .containsExactly("1 The payload is over the limit of 64 MB.", "2 {}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "\\\"", "\\\\", "\\u00e9a", "😀"})
  void whatDoesNotFitLosesTheMiddleOfItsStringsAndTheEndOfItsLists(String unit) {
    String whole =
        "{\"text\":\"start"
            + unit.repeat(1_000_000)
            + "end\",\"list\":["
            + "{\"a\":[1,\"],\"]},".repeat(100_000)
            + "2],\"last\":true}";
    ObjectText text = new ObjectText(1_000_000);

    whole.chars().forEach(c -> text.add((char) c));

    JsonNode abridged = Json.parse(text.text());
    assertThat(text.isClosed()).isTrue();
    assertThat(text.isWhole()).isFalse();
    assertThat(text.text().length()).isLessThan(2_000_000);
    assertThat(abridged.path("text").asText()).startsWith("start").endsWith("end");
    assertThat(abridged.at("/list/0/a/0").asInt()).isEqualTo(1);
    assertThat(abridged.path("last").asBoolean()).isTrue();
  }

  @Test
  void deepNestingIsRefusedByName() {
    assertThatThrownBy(new Payloads.Frame(1, "{\"a\":" + "[".repeat(100_000) + "}", "")::parse)
        .hasMessageContaining("200 deep");
  }
}
