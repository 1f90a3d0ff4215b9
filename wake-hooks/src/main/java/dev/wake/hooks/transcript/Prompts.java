package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parts what a user typed from what clients and hooks send in the user's name. */
final class Prompts {
  private static final Pattern COMMAND =
      Pattern.compile(
          "(?s)<command-name>([^<]{1,200})</command-name>.{0,400}?<command-args>(.*)</command-args>");

  /** Clients name their wrappers with a hyphen or an underscore, as HTML does not. */
  private static final Pattern WRAPPER =
      Pattern.compile(
          "\\s*+<([a-zA-Z]{1,30}[-_][\\w-]{1,40}|skill|image|permissions|INSTRUCTIONS)"
              + "(?: [^<>]{0,500})?>");

  private static final Pattern NOT_TYPED =
      Pattern.compile(
          "\\[Request interrupted|This session is being continued from|Caveat: The messages"
              + " below|Stop hook feedback:|# AGENTS\\.md instructions|Another language model"
              + " started|Warning: apply_patch was requested|This is the Gemini CLI\\.|System:"
              + " Please continue|</image>|Warmup$");

  private static final String REMINDER = "system-reminder>";
  private static final String IDE_REQUEST = "## My request for Codex:";
  private static final String FILES = "--- Content from referenced files ---";

  private Prompts() {}

  static String typed(JsonNode content) {
    String text =
        Format.texts(content)
            .map(Prompts::typed)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("\n"));
    return text.contains(FILES) ? text.substring(0, text.indexOf(FILES)).strip() : text;
  }

  private static String typed(String part) {
    Matcher command = COMMAND.matcher(part);
    if (part.stripLeading().startsWith("<command-") && command.find()) {
      return command.group(2).isBlank() ? "" : command.group(1) + " " + command.group(2).strip();
    }
    int from = 0;
    Matcher wrapper = WRAPPER.matcher(part);
    while (wrapper.region(from, part.length()).lookingAt()) {
      int end = part.indexOf("</" + wrapper.group(1), wrapper.end());
      int close = end < 0 ? -1 : part.indexOf('>', end);
      if (close < 0 && !wrapper.group(1).matches("image|.*(?:context|reminder)")) {
        break;
      }
      from = close < 0 ? part.length() : close + 1;
    }
    String text = withoutReminders(part.substring(from)).strip();
    if (text.startsWith("# ") && text.contains(IDE_REQUEST)) {
      return text.substring(text.lastIndexOf(IDE_REQUEST) + IDE_REQUEST.length()).strip();
    }
    return NOT_TYPED.matcher(text).lookingAt() || isBriefing(text) ? "" : text;
  }

  static boolean isBriefing(String text) {
    return text.stripLeading().startsWith("# System Check");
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
