package dev.wake.hooks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.Wake;
import dev.wake.episode.Episode;
import dev.wake.error.WakeException;
import dev.wake.event.Message;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.Clients;
import dev.wake.hooks.client.HookEvent;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/** Records what was said beside prompts and answers: plans, replies, refusals and last words. */
record Overhearing(Invocation invocation, Wake wake) {
  /** Comes before the hook's own event, since all of this was said before it. */
  void record(HookEvent event, Client client, JsonNode payload) {
    try {
      event.said().forEach(wake::recordMessage);
      switch (event.moment()) {
        case SESSION_START -> fromKilledSession();
        case PROMPT, TURN_END, BEFORE_COMPACTION, SESSION_END ->
            client
                .unreported(
                    Path.of(payload.path("transcript_path").asText("")),
                    wake.origin().session().orElse(""))
                .stream()
                // A turn that ends or goes on has better words, even if its transcript lags.
                .filter(message -> message.kind() != Message.Kind.REMARK || isCutOff(event))
                .forEach(wake::recordMessage);
        default -> {}
      }
    } catch (WakeException | InvalidPathException e) {
      // The hook's own event meets the same store next, and reports what is wrong with it.
    }
  }

  private boolean isCutOff(HookEvent event) {
    return (event.moment() == HookEvent.Moment.PROMPT
            || event.moment() == HookEvent.Moment.SESSION_END)
        && wake.status().episodes().stream()
            .anyMatch(episode -> isOwn(episode) && episode.awaitsAnswer());
  }

  private boolean isOwn(Episode episode) {
    return wake.origin().session().filter(episode.id()::equals).isPresent();
  }

  /** A client that is killed runs no hook, so the next session looks into its transcript. */
  private void fromKilledSession() {
    List<Episode> episodes = wake.status().episodes();
    if (episodes.isEmpty()) {
      return;
    }
    Episode last = episodes.get(episodes.size() - 1);
    if (last.state() == Episode.State.OPEN && last.awaitsAnswer()) {
      Clients.named(last.origin().provider())
          .ifPresent(
              client ->
                  client
                      .transcript(last.id(), wake.root(), invocation.environment())
                      .map(file -> client.unreported(file, last.id()))
                      .ifPresent(said -> said.forEach(wake.as(last.origin())::recordMessage)));
    }
  }
}
