package dev.wake.internal.episode;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.episode.Episode;
import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.event.ToolCall;
import dev.wake.fixture.Events;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Imported;
import dev.wake.internal.fact.Results;
import dev.wake.internal.text.Json;
import dev.wake.status.Reducer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EpisodeFoldTest {
  private static final String ACCOUNT =
      "The importer now reads each file in pieces of one megabyte, so that its memory no longer"
          + " grows with the size of an upload, and a torn last line is reported by number.";

  private final List<Event> log = new ArrayList<>();

  private void said(String role, String text) {
    add("message_sent", Json.compact(Json.object().put("role", role).put("text", text)));
  }

  private void add(String type, String payload) {
    log.add(
        Events.event(
            log.size(), type, payload, Origin.builder().provider("claude").session("s").build()));
  }

  private Episode episode() {
    return Reducer.reduce(log).episodes().get(0);
  }

  @Test
  void theOutcomeIsTheLastAnswerThatSaysSomething() {
    said("user", "Stream the importer");
    said("assistant", ACCOUNT);
    said("user", "commit and push");
    said("assistant", "API Error: 529 overloaded");
    said(
        "assistant",
        "Committed as `abc1234` and pushed. " + "The branch is up to date. ".repeat(6));

    assertThat(episode().outcome()).contains(ACCOUNT);
    assertThat(episode().lastWords().orElseThrow()).startsWith("Committed as");
    assertThat(episode().followUps()).isEmpty();
  }

  @Test
  void anOutcomeStartsAtItsPointAndAShortOneStillBeatsAReceipt() {
    said(
        "assistant",
        "Perfect! All tests pass. Here's a summary of the changes:\n\n"
            + "## Summary\n\n"
            + "The importer streams now.");
    said("assistant", "Committed and pushed to `main` as `abc1234`.");

    assertThat(episode().outcome()).contains("All tests pass. The importer streams now.");
  }

  @Test
  void whatReleaseOneStoredInTheUsersNameIsNoRequest() {
    said("user", "<task-notification>Done</task-notification>");
    said("user", "ok, continue");
    said("user", "<system_instruction>Be brief.</system_instruction>\nStream the importer");

    assertThat(episode().request()).contains("Stream the importer");
  }

  @Test
  void aLongSessionKeepsItsRequestItsCorrectionsAndItsLatestPrompts() {
    said("user", "Stream the importer, so that large uploads fit");
    said("user", "No, keep the old reader for small files");
    for (int i = 0; i < 40; i++) {
      said("user", "Then look at module " + i);
    }

    assertThat(episode().request().orElseThrow()).startsWith("Stream the importer");
    assertThat(episode().followUps())
        .hasSize(11)
        .extracting(Message::text)
        .startsWith("No, keep the old reader for small files")
        .endsWith("Then look at module 39");
  }

  @Test
  void anExcerptKeepsTheQuestionAfterAPasteAndTheStarsOfAGlob() {
    said(
        "user",
        "I ran **the linter** on `src/**` and `lib/**`:\n```\nnoise\n```\n"
            + "warning here\n".repeat(200)
            + "Why so many?");

    assertThat(episode().request().orElseThrow())
        .startsWith("I ran the linter on `src/**` and `lib/**`: … warning")
        .endsWith("Why so many?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Done.~## Next steps~- Add an index~- Backfill~## Notes~- None | Next steps: - Add an index - Backfill
          It builds. The login test still fails. I renamed it. | The login test still fails.
          It builds.~Want me to commit this? | Want me to commit this?
          It builds. The old flag still works. Anything else? | ''
          """)
  void whatIsLeftIsQuotedFromTheAnswer(String answer, String left) {
    said("assistant", answer.replace('~', '\n'));

    assertThat(episode().leftToDo().orElse("")).isEqualTo(left);
  }

  @Test
  void whatALaterTurnHasDoneIsNoLongerLeft() {
    said("assistant", ACCOUNT + "\nNext step: run the backfill");
    said("user", "yes, do it");
    assertThat(episode().leftToDo()).isPresent();
    add("tool_called", "{\"tool_name\":\"Bash\",\"action\":\"run\",\"target\":\"./backfill\"}");
    said("assistant", "API Error handling made the backfill succeed.");

    assertThat(episode().leftToDo()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          No, keep the old reader | true
          wait, that breaks uploads | true
          Use a stream instead | true
          Stopwatch component next | false
          Waiting list page is next | false
          No problem, now add the footer | false
          Why does this happen?~```~do not use --force~``` | false
          """)
  void aCorrectionIsAnObjectionInTheUsersOwnWords(String prompt, boolean corrects) {
    said("user", "Stream the importer, so that large uploads fit");
    said("user", prompt.replace('~', '\n'));

    assertThat(((Account) episode()).laterQuotes().get(0).corrects()).isEqualTo(corrects);
  }

  @Test
  void aTranscriptsEarlierMessagesTakeTheirPlaceByTime() {
    said("user", "Now add a progress bar to it");
    said("assistant", ACCOUNT);
    said("user", "Stream the importer, so that large uploads fit");
    said("assistant", "An earlier answer. " + ACCOUNT);
    for (int i = 2; i < 4; i++) {
      log.set(
          i,
          Event.builder()
              .from(log.get(i))
              .time(Events.START.minusSeconds(100 - i))
              .extra(Imported.extra(i))
              .build());
    }

    assertThat(episode().request().orElseThrow()).startsWith("Stream the importer");
    assertThat(episode().outcome()).contains(ACCOUNT);
    assertThat(episode().awaitsAnswer()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "go test ./cart -run TestTotal, TEST, mise run test, TEST, true",
    "npm test -- cart.test.js, TEST, npm test, TEST, true",
    "go build ./..., BUILD, go test ./..., TEST, true",
    "npm test, TEST, npm test -- cart.test.js, TEST, false",
    "npm run test:e2e, TEST, npm test, TEST, false",
    "pytest a.py, TEST, pytest b.py, TEST, false",
    "npm run lint, BUILD, npm run build, BUILD, false"
  })
  void aFailureIsGotPastOnlyByARunThatCoversIt(
      String failed, Action its, String passed, Action other, boolean gone) {
    List<Checks.Run> before =
        Checks.after(
            List.of(),
            new Results.Check(failed, its, ToolCall.Outcome.FAILED),
            "boom",
            Instant.EPOCH);

    List<Checks.Run> after =
        Checks.after(
            before, new Results.Check(passed, other, ToolCall.Outcome.OK), "", Events.START);

    assertThat(after.stream().noneMatch(Checks.Run::failed)).isEqualTo(gone);
  }
}
