package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.cli.fixture.InProcess;
import dev.wake.cli.fixture.Repository;
import dev.wake.internal.file.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Real transcripts give the counts of their labels. */
class TranscriptDataTest extends InProcess {
  @Test
  void everyFileAndEveryFolderHasItsCounts() throws IOException {
    int files = 0;
    for (Path folder : PrivateFiles.children(Repository.data("transcripts"))) {
      if (!Files.isDirectory(folder)) {
        continue;
      }
      long calls = 0;
      List<String> rows = Files.readAllLines(folder.resolve("expected.tsv"));
      for (String row : rows.subList(1, rows.size())) {
        String[] cells = row.split("\t", -1);
        JsonNode read = json("import", "transcripts", folder.resolve(cells[0]).toString());

        assertThat(Stream.of("tool_calls", "sessions", "hosted_calls", "skipped_lines"))
            .as(cells[0])
            .map(key -> read.path(key).asText())
            .containsExactly(cells[1], cells[2], cells[5], cells[6]);
        assertThat(read.path("added").asInt()).as(cells[0]).isPositive();
        calls += Long.parseLong(cells[1]);
        files++;
      }
      int stored = events().size();

      JsonNode again = json("import", "transcripts", folder.toString());

      assertThat(again.path("tool_calls").asLong()).isEqualTo(calls);
      assertThat(again.path("other_files").toString()).contains("expected.tsv");
      assertThat(events()).hasSize(stored);
    }
    assertThat(files).isPositive();
  }
}
