package dev.wake.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  private static final List<UnaryOperator<String>> RUNNING =
      List.of(
          line -> "(" + line + "\n)",
          line -> "{ " + line + "\n}",
          line -> "true && " + line,
          line -> "false || " + line,
          line -> "true | " + line,
          line -> "if true; then " + line + "\nfi",
          line -> "for x in 1; do " + line + "\ndone",
          line -> "case x in y) ;; (x|z) " + line + "\n;; esac",
          line -> "echo \"$( " + line + "\n)\" >&2",
          line -> "cat <( " + line + "\n)",
          line -> ": ${unset:-$( " + line + "\n)}",
          line -> "f" + line.length() + "() { " + line + "\n}; f" + line.length(),
          line -> "eval " + quoted(line),
          line -> "env A='b c' bash -ec " + quoted(line),
          line -> "printf %s " + quoted(line) + " | bash",
          line -> "bash <<'E" + line.length() + "'\n" + line + "\nE" + line.length() + "\n");

  private static final List<UnaryOperator<String>> INERT =
      List.of(
          line -> "echo " + quoted(line),
          line -> "true # " + line.replace('\n', ' '),
          line -> "cat <<'E" + line.length() + "'\n" + line + "\nE" + line.length() + "\n",
          line -> "x=" + quoted(line),
          line -> "never() { " + line + "\n}",
          line -> "echo \"" + line.replaceAll("[\"$`\\\\]", "\\\\$0") + '"');

  private static String quoted(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  @Provide
  Arbitrary<String> nestings() {
    return Arbitraries.frequencyOf(
            Tuple.of(5, Arbitraries.of(RUNNING)), Tuple.of(1, Arbitraries.of(INERT)))
        .list()
        .ofMaxSize(5)
        .map(
            layers -> {
              String line = "mk\"dir\" 'it ran'";
              for (UnaryOperator<String> layer : layers) {
                line = layer.apply(line);
              }
              return line;
            });
  }

  @Property(seed = "1", tries = 200)
  void itSeesACommandExactlyWhenBashRunsIt(@ForAll("nestings") String line) throws Exception {
    Path folder = Files.createTempDirectory("shell");
    try {
      Process bash =
          new ProcessBuilder("bash", "-c", line)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      String printed = new String(bash.getInputStream().readAllBytes(), UTF_8);
      bash.waitFor();

      assertThat(
              CommandLine.parse(line).stream()
                  .anyMatch(command -> command.words().equals(List.of("mkdir", "it ran"))))
          .as(printed)
          .isEqualTo(Files.exists(folder.resolve("it ran")));
    } finally {
      PrivateFiles.deleteTree(folder);
    }
  }

  @Property(seed = "2", tries = 500)
  void quotedWordsComeBackAsTheyWere(
      @ForAll @Size(max = 4) List<@StringLength(max = 20) String> words) {
    assertThat(
            CommandLine.words(
                "x "
                    + words.stream().map(CommandLineTest::quoted).collect(Collectors.joining(" "))))
        .containsExactlyElementsOf(Stream.concat(Stream.of("x"), words.stream()).toList());
  }

  @Provide
  Arbitrary<String> soup() throws IOException {
    return Arbitraries.of(Files.readAllLines(Path.of("../tests/fuzz/ShellFuzz.dict")))
        .map(entry -> WordReader.unescaped(entry.substring(1, entry.length() - 1)))
        .list()
        .ofMaxSize(25)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "3", tries = 3000)
  void anyTextIsJudged(@ForAll("soup") String text) {
    assertThatCode(() -> ShellFuzz.fuzzerTestOneInput(text.getBytes(UTF_8)))
        .doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$(",
        "( ",
        "{ ",
        "${a:-",
        "\"$(",
        "eval ",
        "env ",
        "f() ",
        "{a,b}",
        "a=$a$a$a$a$a$a.;",
        "for i in 1 2 3; do ",
        "$((",
        "xargs "
      })
  void whatIsTooDeepOrExplodesEndsAndSaysSo(String piece) {
    CommandLine line = CommandLine.follow("ls\n" + piece.repeat(20_000), Map.of());

    assertThat(line.whole()).isFalse();
    assertThat(line.commands().get(0).program()).isEqualTo("ls");
  }
}
