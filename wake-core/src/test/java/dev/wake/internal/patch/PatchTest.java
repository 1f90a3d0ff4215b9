package dev.wake.internal.patch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.wake.internal.patch.Patch.FileChange;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class PatchTest {
  private static String marked(String mark, String lines) {
    return lines.lines().map(line -> mark + line + "\n").collect(Collectors.joining());
  }

  /** Their lines look like a patch's own. */
  @Provide
  Arbitrary<List<FileChange>> changes() {
    Arbitrary<String> lines =
        Arbitraries.of(
                "x", "", "*** Delete File: y", "++ b/y", "-- y", "@@ -1 +1 @@", "rename from y")
            .list()
            .ofMinSize(1)
            .ofMaxSize(4)
            .map(list -> String.join("\n", list) + "\n");
    return Combinators.combine(
            Arbitraries.of("a.js", "b c/größe.txt", "/abs"),
            Arbitraries.integers().between(0, 2),
            lines,
            lines)
        .as(
            (path, kind, minus, plus) ->
                new FileChange(
                    path,
                    kind == 0,
                    Optional.of(minus).filter(any -> kind == 1),
                    kind == 0 ? "" : plus))
        .list()
        .ofMaxSize(5);
  }

  @Property(seed = "1", tries = 300)
  void aCodexPatchGivesBackEachOfItsChanges(
      @ForAll("changes") List<FileChange> changes, @ForAll boolean windows) {
    String patch =
        changes.stream()
            .map(
                change ->
                    change.removed()
                        ? "*** Delete File: " + change.path() + "\n"
                        : change
                                .removedText()
                                .map(
                                    minus ->
                                        "*** Update File: "
                                            + change.path()
                                            + "\n@@\n *** Add File: context\n"
                                            + marked("-", minus))
                                .orElse("*** Add File: " + change.path() + "\n")
                            + marked("+", change.addedText()))
            .collect(Collectors.joining("", "*** Begin Patch\n", "*** End Patch"));

    assertThat(Patch.parse(windows ? patch.replace("\n", "\r\n") : patch)).isEqualTo(changes);
  }

  @Property(seed = "2", tries = 300)
  void soDoesAUnifiedDiff(@ForAll("changes") List<FileChange> changes) {
    String patch =
        changes.stream()
            .map(
                change -> {
                  String minus = change.removedText().orElse("");
                  return "--- "
                      + (change.removed() || !minus.isEmpty() ? "a/" + change.path() : "/dev/null")
                      + "\t2026-01-01\n+++ "
                      + (change.removed() ? "/dev/null" : "b/" + change.path())
                      + "\n@@ -1,"
                      + minus.lines().count()
                      + " +1,"
                      + change.addedText().lines().count()
                      + " @@\n"
                      + marked("-", minus)
                      + marked("+", change.addedText());
                })
            .collect(Collectors.joining());

    assertThat(Patch.parse(patch)).isEqualTo(changes);
  }

  @Property(seed = "3", tries = 500)
  void anyPartOfAPatchIsRead(
      @ForAll @IntRange(max = 90) int from, @ForAll @IntRange(max = 90) int length) {
    String patch =
        "*** Update File: a\n*** Move to: b\n+x\n--- a/c\n+++ /dev/null\n@@ -1,2 +0,0 @@\n-y\nrename to \n"
            .repeat(3);

    assertThatCode(
            () ->
                PatchFuzz.fuzzerTestOneInput(patch.substring(from, from + length).getBytes(UTF_8)))
        .doesNotThrowAnyException();
  }
}
