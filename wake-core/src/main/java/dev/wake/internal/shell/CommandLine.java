package dev.wake.internal.shell;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/**
 * Splits a command line into its simple commands, to tell what kind of work it does. It follows
 * quotes, operators, redirections, comments, here-documents and {@code sh -c}. It takes any text,
 * and expands nothing.
 */
public final class CommandLine {
  private static final int MAX_NESTING = 4;
  private static final Set<String> SHELLS = Set.of("sh", "bash", "zsh", "dash");

  private enum Role {
    WORD,
    OUTPUT,
    IGNORED,
    HERE_DOCUMENT
  }

  private final String text;
  private final int depth;
  private final List<SimpleCommand> commands = new ArrayList<>();
  private final List<String> words = new ArrayList<>();
  private final List<String> outputs = new ArrayList<>();
  private final Deque<String> hereDocuments = new ArrayDeque<>();
  private final StringBuilder word = new StringBuilder();
  private Role role = Role.WORD;
  private boolean inWord;
  private boolean piped;
  private int at;

  private CommandLine(String text, int depth) {
    this.text = text;
    this.depth = depth;
  }

  public static List<SimpleCommand> parse(String text) {
    return new CommandLine(text, 0).run();
  }

  private List<SimpleCommand> run() {
    while (at < text.length()) {
      char c = text.charAt(at++);
      switch (c) {
        case ' ', '\t', '\r' -> endWord();
        case '\n' -> {
          endCommand(false);
          skipHereDocuments();
        }
        case ';', '(', ')', '`' -> endCommand(false);
        case '|' -> endCommand(!take('|'));
        case '&' -> {
          if (take('>')) {
            redirectOutput();
          } else {
            endCommand(false);
          }
        }
        case '>' -> redirectOutput();
        case '<' -> redirectInput();
        case '\'', '"' -> quoted(c);
        case '\\' -> {
          if (!take('\n') && at < text.length()) {
            append(text.charAt(at++));
          }
        }
        default -> {
          if (c == '#' && !inWord) {
            at = lineEnd();
          } else {
            append(c);
          }
        }
      }
    }
    endCommand(false);
    return commands;
  }

  private void quoted(char quote) {
    inWord = true;
    while (at < text.length() && !take(quote)) {
      if (quote == '"'
          && text.charAt(at) == '\\'
          && at + 1 < text.length()
          && "\"\\$`".indexOf(text.charAt(at + 1)) >= 0) {
        at++;
      }
      word.append(text.charAt(at++));
    }
  }

  private void redirectOutput() {
    dropDescriptor();
    if (!take('>')) {
      take('|');
    }
    role = take('&') ? Role.IGNORED : Role.OUTPUT;
  }

  private void redirectInput() {
    dropDescriptor();
    role = take('<') && !take('<') ? Role.HERE_DOCUMENT : Role.IGNORED;
    if (!take('-')) {
      take('&');
    }
  }

  /** The 2 of {@code 2>file} is not an argument. */
  private void dropDescriptor() {
    if (word.length() == 1 && Character.isDigit(word.charAt(0))) {
      word.setLength(0);
      inWord = false;
    }
    endWord();
  }

  private void skipHereDocuments() {
    while (!hereDocuments.isEmpty() && at < text.length()) {
      int end = lineEnd();
      if (text.substring(at, end).strip().equals(hereDocuments.peekFirst())) {
        hereDocuments.removeFirst();
      }
      at = end + 1;
    }
  }

  private void endWord() {
    if (!inWord) {
      return;
    }
    switch (role) {
      case WORD -> words.add(word.toString());
      case OUTPUT -> outputs.add(word.toString());
      case HERE_DOCUMENT -> hereDocuments.addLast(word.toString());
      case IGNORED -> {}
    }
    word.setLength(0);
    inWord = false;
    role = Role.WORD;
  }

  private void endCommand(boolean pipesOn) {
    endWord();
    role = Role.WORD;
    if (words.isEmpty() && outputs.isEmpty()) {
      return;
    }
    SimpleCommand command =
        new SimpleCommand(List.copyOf(words), List.copyOf(outputs), piped).unwrapped();
    words.clear();
    outputs.clear();
    piped = pipesOn;
    boolean nested =
        depth < MAX_NESTING
            && SHELLS.contains(command.program())
            && !command.operands().isEmpty()
            && command.arguments().stream().anyMatch(flag -> flag.matches("-[a-z]*c"));
    if (nested) {
      commands.addAll(new CommandLine(command.operands().get(0), depth + 1).run());
    } else if (!command.words().isEmpty() || !command.outputs().isEmpty()) {
      commands.add(command);
    }
  }

  private int lineEnd() {
    int end = text.indexOf('\n', at);
    return end < 0 ? text.length() : end;
  }

  private boolean take(char expected) {
    if (at < text.length() && text.charAt(at) == expected) {
      at++;
      return true;
    }
    return false;
  }

  private void append(char c) {
    inWord = true;
    word.append(c);
  }
}
