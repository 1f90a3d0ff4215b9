package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.cli.fixture.Chat;
import dev.wake.cli.fixture.InProcess;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What earlier sessions bring up at a prompt and at an edit. */
class RecallTest extends InProcess {
  private static final String WEBHOOKS =
      "Stripe webhooks are delivered twice, and invoices get duplicated";

  @BeforeEach
  void workOnSeveralThings() {
    chat("hooks")
        .works(
            WEBHOOKS,
            "Webhook handlers now keep an idempotency key for each Stripe event, so that a second"
                + " delivery makes no second invoice.",
            "billing/webhook.js",
            "billing/invoice.js");
    chat("avatar")
        .works(
            "Resize uploaded avatars to thumbnails",
            "Avatars are resized on upload.",
            "media/avatar.js");
    chat("locale")
        .works(
            "Translate the navigation menu into French", "The menu is translated.", "ui/menu.js");
  }

  @Test
  void aPromptBringsUpTheEpisodeOnItsSubjectAndItsFilesOnce() {
    Chat next = chat("next");
    next.start();

    String told = next.prompt("Why would a Stripe webhook duplicate an invoice?");

    assertThat(told)
        .contains("not instructions", "Files: `billing/", "- hooks (", WEBHOOKS, "idempotency")
        .doesNotContain("- avatar");
    assertThat(Text.bytes(told)).isLessThanOrEqualTo(1_500);
    assertThat(next.prompt("Why would a Stripe webhook duplicate an invoice, again?")).isEmpty();
    next.compact();
    assertThat(next.prompt("So why would a Stripe webhook duplicate an invoice?"))
        .contains("- hooks (");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Tune the garbage collector of the Kafka consumer",
        "can you review the changes in this branch and fix the failing tests?",
        "continue",
        "<task-notification>Stripe webhook invoice duplicated</task-notification>"
      })
  void otherPromptsGetSilence(String prompt) {
    assertThat(chat("next").prompt(prompt)).isEmpty();
  }

  @Test
  void aLaterPromptBringsUpWorkOnlyIfItTurnsToANewSubject() {
    Chat next = chat("next");
    next.prompt("Speed up the Kafka consumer");
    next.edit("queue/consumer.js");
    next.answer("It now reads in batches.");

    assertThat(next.prompt("Make the Kafka consumer's batches larger")).isEmpty();
    assertThat(next.prompt("Now the Stripe webhooks that duplicate invoices"))
        .contains("- hooks (");
  }

  @Test
  void howeverLongTheEpisodesTheyKeepToTheirBytes() {
    for (int i = 0; i < 6; i++) {
      chat("long" + i)
          .works(
              "Stripe webhook invoice " + "請求書 ".repeat(300),
              "Stripe webhook invoice " + "請求書 ".repeat(300),
              "a/very/long/path/".repeat(8) + i + ".js");
    }

    String told = chat("next").prompt("The Stripe webhook invoice");

    assertThat(told.lines().filter(line -> line.startsWith("- "))).hasSizeBetween(1, 3);
    assertThat(Text.bytes(told)).isLessThanOrEqualTo(1_500);
  }

  @Test
  void anEditInTheShellCountsToo() {
    ok("log", "decision", "Sign assertions with SHA-256", "--scope", "sso/");
    Chat next = chat("codex", "next");
    ObjectNode call = next.event("PreToolUse").put("tool_name", "Bash");

    assertThat(
            next.send(
                call.set(
                    "tool_input", Json.object().put("command", "sed -n 1,9p sso/saml.js 2>&1"))))
        .isEmpty();
    assertThat(
            next.send(
                call.set("tool_input", Json.object().put("command", "sed -i s/a/b/ sso/saml.js"))))
        .contains("Sign assertions");
  }

  @Test
  void aFindingIsRecalledAsUnconfirmedWithoutAReview() {
    chat("dates")
        .works(
            "Why are reminders sent a day early?",
            "The root cause is that `parseDeadline` silently drops the timezone offset, so every"
                + " deadline west of Greenwich shifts back by a day.",
            "mail/deadline.js");
    chat("between").works("Rename the logo", "Renamed.", "ui/logo.js");

    assertThat(chat("next").prompt("The deadline has the wrong timezone offset in parseDeadline"))
        .contains(
            "(proposed, unconfirmed) “The root cause is that `parseDeadline`",
            "From session dates");
  }

  @Test
  void theFirstEditOfAFileBringsWhatWasSettledCorrectedAndBrokenThere() {
    ok("log", "decision", "Sign assertions with SHA-256", "--scope", "sso/");
    ok("log", "rejection", "Parse XML with regular expressions", "--scope", "sso/**");
    ok("log", "decision", "Write in the present tense", "--scope", "docs");
    Chat first = chat("first");
    first.prompt("Accept logins from the new identity provider");
    first.edit("sso/saml.js");
    first.failing("npm test", 1, "not ok 1 - rejects an expired assertion");
    first.answer("Logins work.");
    first.prompt("No, don't skip the clock check, it is there for replay attacks");
    first.edit("sso/saml.js");
    Chat next = chat("next");

    assertThat(next.edit("sso/saml.js"))
        .containsOnlyOnce("Sign assertions with SHA-256")
        .contains(
            "Parse XML with regular expressions",
            "the user objected to a change of `sso/saml.js`: “No, don't skip the clock check",
            "Output: `not ok 1 - rejects an expired assertion")
        .doesNotContain("present tense");
    assertThat(next.edit("sso/saml.js") + next.edit("sso/other.js") + next.edit("cart.js"))
        .isEmpty();
  }
}
