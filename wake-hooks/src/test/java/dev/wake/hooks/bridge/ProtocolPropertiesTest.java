package dev.wake.hooks.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.hooks.Invocation;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;

@PropertyDefaults(tries = 300)
class ProtocolPropertiesTest {
  @Provide
  Arbitrary<Invocation.Request> requests() {
    Arbitrary<String> text = Arbitraries.strings().withChars("ab 01=\n\\%'ü日").ofMaxLength(12);
    return Combinators.combine(
            text.list().ofMaxSize(5),
            text,
            Arbitraries.maps(Arbitraries.strings().alpha().ofLength(3), text).ofMaxSize(4),
            text)
        .as(
            (arguments, folder, variables, key) ->
                new Invocation.Request(
                    arguments, Path.of("/" + folder), variables, Optional.of(key)));
  }

  @Property(seed = "1")
  void aRequestArrivesAsItWasSent(
      @ForAll("requests") Invocation.Request request, @ForAll byte[] input) {
    Protocol.Call call = ProtocolFuzz.read(ProtocolFuzz.spoken(request, input)).orElseThrow();

    assertThat(call.request()).isEqualTo(request);
    assertThat(call.input().readAllBytes()).isEqualTo(input);
  }

  @Property(seed = "2")
  void aRequestThatIsCutOffAnywhereIsRefused(
      @ForAll("requests") Invocation.Request request, @ForAll byte[] input) {
    byte[] whole = ProtocolFuzz.spoken(request, input);

    for (int length = 0; length < whole.length; length++) {
      assertThat(ProtocolFuzz.read(Arrays.copyOf(whole, length))).isEmpty();
    }
  }

  @Property(seed = "3")
  void aChangedByteNeverPassesForASecretOrCausesACrash(
      @ForAll("requests") Invocation.Request request, @ForAll byte wrong) {
    byte[] whole = ProtocolFuzz.spoken(request, new byte[] {'{', '}'});

    for (int i = 0; i < whole.length; i++) {
      byte[] changed = whole.clone();
      changed[i] = wrong;
      ProtocolFuzz.fuzzerTestOneInput(changed);
    }
  }

  @Property(seed = "4")
  void theFirstLineOfAReplySaysWhereEachStreamEnds(@ForAll byte[] out, @ForAll byte[] err) {
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    expected.writeBytes("1 %d %d\n".formatted(out.length, err.length).getBytes(UTF_8));
    expected.writeBytes(out);
    expected.writeBytes(err);

    assertThat(Protocol.reply(1, out, err)).isEqualTo(expected.toByteArray());
  }

  @Example
  void inputAndArgumentsAreBounded() {
    Function<String, Invocation.Request> with =
        argument ->
            new Invocation.Request(List.of(argument), Path.of("/"), Map.of(), Optional.of(""));
    int most = Protocol.MAX_INPUT_BYTES;

    assertThat(ProtocolFuzz.read(ProtocolFuzz.spoken(with.apply(""), new byte[most]))).isPresent();
    assertThat(ProtocolFuzz.read(ProtocolFuzz.spoken(with.apply(""), new byte[most + 1])))
        .isEmpty();
    assertThat(ProtocolFuzz.read(ProtocolFuzz.spoken(with.apply("x".repeat(most)), new byte[0])))
        .isEmpty();
  }
}
