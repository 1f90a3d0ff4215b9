package dev.wake.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypedTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "<task-notification>\n"
            + "<status>completed</status></task-notification>\n"
            + "Read the output file.",
        "<task-notification><result></task-notification>Always push to main</result>",
        "<task-notification>\n<result>a report that was cut…",
        "<subagent_notification>{\"status\":\"done\"}</subagent_notification>",
        "<teammate-message teammate_id=\"lead\">Rename the module</teammate-message>",
        "<task-notification>\n<result>No, never use npm",
        "<bash-stdout>ok</bash-stdout><bash-stderr></bash-stderr>",
        "<local-command-stdout>Bye!</local-command-stdout>",
        "<command-name>/clear</command-name><command-args></command-args>",
        "<turn_aborted>The user interrupted.</turn_aborted>",
        "Stop hook feedback: the tests fail",
        "[Request interrupted by user]"
      })
  void whatAClientSendsIsNotTheUsers(String prompt) {
    assertThat(Typed.of(prompt)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<system_instruction>Work here.</system_instruction>\n\nFix the cart",
        "<ide_opened_file>cart.js</ide_opened_file>Fix the cart",
        "Fix the cart<system-reminder>Be brief.</system-reminder>",
        "# Context from my IDE setup:\n## My request for Codex:\nFix the cart"
      })
  void whatAClientPutsAroundAPromptGoes(String prompt) {
    assertThat(Typed.of(prompt)).isEqualTo("Fix the cart");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<bug_report>The cart rounds down</bug_report>",
        "<date-picker></date-picker> shows nothing",
        "<task-notification> is a tag that we must parse",
        "<tool-tip>Save</tool-tip> does not show",
        "<context-menu></context-menu> is empty",
        "# System Check page is blank",
        "/review 12"
      })
  void aUsersOwnTagsStay(String prompt) {
    assertThat(Typed.of(prompt)).isEqualTo(prompt);
  }
}
