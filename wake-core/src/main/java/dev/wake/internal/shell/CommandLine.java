package dev.wake.internal.shell;

import dev.wake.internal.shell.SimpleCommand.Joint;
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
  private Joint joint;
  private int at;

  private CommandLine(String text, int depth, Joint first) {
    this.joint = first;
    this.text = text;
    this.depth = depth;
  }

  public static List<SimpleCommand> parse(String text) {
    return new CommandLine(text, 0, Joint.THEN).run();
  }

  /** The unquoted words of a line that is one simple command, with {@code sh -c} left as it is. */
  public static List<String> words(String text) {
    List<SimpleCommand> commands = new CommandLine(text, MAX_NESTING, Joint.THEN).run();
    return commands.size() == 1 ? commands.get(0).words() : List.of();
  }

  private List<SimpleCommand> run() {
    while (at < text.length()) {
      char c = text.charAt(at++);
      switch (c) {
        case ' ', '\t', '\r' -> endWord();
        case '\n' -> {
          endCommand(Joint.THEN);
          skipHereDocuments();
        }
        case ';', '(', ')', '`' -> endCommand(Joint.THEN);
        case '|' -> endCommand(take('|') ? Joint.OR : Joint.PIPE);
        case '&' -> {
          if (take('>')) {
            redirectOutput();
          } else if (take('&')) {
            endCommand(Joint.AND);
          } else if (joint != Joint.PIPE || inWord || !words.isEmpty()) { // not the & of |&
            endCommand(Joint.THEN);
            // The line goes on without waiting, as if a command that does nothing came next.
            commands.add(new SimpleCommand(List.of("true"), List.of(), Joint.THEN));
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
    endCommand(Joint.THEN);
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

  private void endCommand(Joint next) {
    endWord();
    role = Role.WORD;
    if (words.isEmpty() && outputs.isEmpty()) {
      joint = next == Joint.THEN ? joint : next;
      return;
    }
    SimpleCommand command =
        new SimpleCommand(List.copyOf(words), List.copyOf(outputs), joint).unwrapped();
    words.clear();
    outputs.clear();
    joint = next;
    boolean nested =
        depth < MAX_NESTING
            && SHELLS.contains(command.program())
            && !command.operands().isEmpty()
            && command.arguments().stream().anyMatch(flag -> flag.matches("-[a-z]*c"));
    if (nested) {
      commands.addAll(new CommandLine(command.operands().get(0), depth + 1, command.joint()).run());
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
