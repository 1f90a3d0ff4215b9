package dev.wake.internal.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parts what a user typed from what clients and hooks send in the user's name. */
public final class Typed {
  private static final Pattern COMMAND_NAME =
      Pattern.compile("<command-name>([^<]{1,200})</command-name>");
  private static final String ARGUMENTS = "command-args>";

  /** Clients name their wrappers with a hyphen or an underscore, as HTML does not. */
  private static final Pattern WRAPPER =
      Pattern.compile(
          "\\s*+<([a-zA-Z]{1,30}[-_][\\w-]{1,40}|skill|image|permissions|channel|INSTRUCTIONS)"
              + "(?: [^<>]{0,500})?>");

  /** So do people, but their {@code <bug_report>} and {@code <date-picker>} have none of these. */
  private static final Pattern OF_A_CLIENT =
      Pattern.compile(
          "(?i)(?:^|[-_])(?:system|reminders?|context|command|ide|hook|instructions?|turn|caveat"
              + "|diagnostics|environment|session|permissions|skills?|image|mode|plugins?|goal"
              + "|action|memory|scheduled|attached)(?:$|[-_])");

  /** These hold a program's or an agent's words, which could forge the closing tag. */
  private static final Pattern NOTICE =
      Pattern.compile(
          "(?i)[-_](?:notification|stdout|stderr)$|^(?:bash-input|user_shell_command|channel|tool_result)$|^(?:teammate|(?:sub)?agent|cross-session|ci-monitor|monitor|github-webhook|webhook)[-_](?:message|event|activity|report|result)$");

  private static final Pattern NOT_TYPED =
      Pattern.compile(
          "\\[Request interrupted|This session is being continued from|Caveat: The messages"
              + " below|\\w+ hook (?:feedback|blocking error)|Operation stopped by hook"
              + "|\\[SYSTEM NOTIFICATION|Base directory for this skill:"
              + "|Continue from where you left off\\.$"
              + "|# AGENTS\\.md instructions|Another language model"
              + " started|Warning: apply_patch was requested|This is the Gemini CLI\\.|System:"
              + " Please continue|</image>|Warmup$");
  private static final String REMINDER = "system-reminder>";
  private static final String IDE_REQUEST = "## My request for Codex:";

  private Typed() {}

  /** The user's own part of a prompt. Empty if there is none. */
  public static String of(String prompt) {
    if (prompt.stripLeading().startsWith("<command-")) {
      Matcher name = COMMAND_NAME.matcher(prompt);
      if (name.find()) {
        int from = prompt.indexOf("<" + ARGUMENTS) + 1 + ARGUMENTS.length();
        int to = prompt.lastIndexOf("</" + ARGUMENTS);
        String given =
            from > ARGUMENTS.length() && from <= to ? prompt.substring(from, to).strip() : "";
        return given.isEmpty() ? "" : name.group(1) + " " + given;
      }
    }
    String text = withoutReminders(withoutWrappers(prompt)).strip();
    if (text.startsWith("# ") && text.contains(IDE_REQUEST)) {
      return text.substring(text.lastIndexOf(IDE_REQUEST) + IDE_REQUEST.length()).strip();
    }
    return NOT_TYPED.matcher(text).lookingAt() || isBriefing(text) ? "" : text;
  }

  public static boolean isBriefing(String text) {
    return text.stripLeading().startsWith("# System Check\n");
  }

  private static String withoutWrappers(String prompt) {
    int from = 0;
    Matcher wrapper = WRAPPER.matcher(prompt);
    while (wrapper.region(from, prompt.length()).lookingAt()) {
      String name = wrapper.group(1);
      int end = prompt.indexOf("</" + name, wrapper.end());
      int close = end < 0 ? -1 : prompt.indexOf('>', end);
      // A long one may have been cut before its end.
      boolean wraps =
          close >= 0
              || prompt.startsWith("\n", wrapper.end())
              || prompt.startsWith("<", wrapper.end())
              || prompt.endsWith("…")
              || name.matches("image|.*(?:context|reminder)");
      if (wraps && NOTICE.matcher(name).find()) {
        return "";
      }
      // "<context-menu></context-menu> is empty" is a sentence about a tag.
      boolean subject =
          close >= 0
              && close + 2 < prompt.length()
              && prompt.charAt(close + 1) == ' '
              && Character.isLowerCase(prompt.charAt(close + 2))
              && !name.matches("(?:system|ide).*");
      if (!wraps || subject || !OF_A_CLIENT.matcher(name).find()) {
        break;
      }
      from = close < 0 ? prompt.length() : close + 1;
    }
    return prompt.substring(from);
  }

  private static String withoutReminders(String text) {
    StringBuilder kept = new StringBuilder();
    int from = 0;
    while (true) {
      int start = text.indexOf("<" + REMINDER, from);
      int end = start < 0 ? -1 : text.indexOf("</" + REMINDER, start);
      if (end < 0) {
        return kept.append(text, from, text.length()).toString();
      }
      kept.append(text, from, start);
      from = end + 2 + REMINDER.length();
    }
  }
}
