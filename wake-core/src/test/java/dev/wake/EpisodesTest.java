package dev.wake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.episode.Episode;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.event.PastEvent;
import dev.wake.fixture.Events;
import dev.wake.fixture.Sandbox;
import dev.wake.internal.episode.EpisodeFold;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EpisodesTest {
  @Test
  void sessionsThatTheStatusNoLongerHoldsAreFoldedFromTheLog(@TempDir Path folder) {
    Sandbox sandbox = new Sandbox(folder);
    int sessions = EpisodeFold.KEPT + 5;
    try (Wake wake = sandbox.open(sandbox.folder("shop"))) {
      wake.upkeep()
          .importPast(
              out -> {
                for (int i = 0; i < sessions; i++) {
                  Origin origin =
                      Origin.builder().provider("claude").session("session-" + i).build();
                  out.accept(
                      new PastEvent(
                          "key" + i,
                          Events.START.plusSeconds(i),
                          origin,
                          "",
                          Message.of(
                              Message.Kind.PROMPT,
                              i == 0 ? "Feed the axolotl" : "Tidy module " + i)));
                }
              });

      assertThat(wake.status().episodes())
          .hasSize(EpisodeFold.KEPT)
          .extracting(Episode::id)
          .doesNotContain("session-0");
      assertThat(wake.episodes().find("session-0").map(Episode::title))
          .contains("Feed the axolotl");
      assertThat(wake.episodes().list("axolotl", Optional.empty(), 5))
          .extracting(Episode::id)
          .containsExactly("session-0");
      assertThat(wake.episodes().list("", Optional.empty(), 2 * sessions)).hasSize(sessions);
    }
  }
}
