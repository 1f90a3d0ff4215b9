package dev.wake.internal.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A program's arguments, sorted into flags, their values and operands, as getopt would. */
public record Options(List<Token> tokens) {
  /** What an argument is. */
  public enum Role {
    FLAG,
    VALUE,
    OPERAND,
    END_OF_FLAGS
  }

  /**
   * An argument, or one letter of a cluster of flags.
   *
   * @param index the argument that it came from
   */
  public record Token(Role role, String text, int index) {}

  /** {@code valued} names the flags that take a value, separated by spaces. */
  public static Options of(List<String> arguments, String valued) {
    return of(arguments, valued, true);
  }

  /** Without {@code clusters}, {@code -name} is one flag and not four. */
  public static Options of(List<String> arguments, String valued, boolean clusters) {
    String known = " " + valued + " ";
    List<Token> tokens = new ArrayList<>();
    boolean ended = false;
    boolean valueDue = false;
    for (int i = 0; i < arguments.size(); i++) {
      String word = arguments.get(i);
      if (valueDue || ended || !word.startsWith("-") || word.length() == 1) {
        tokens.add(new Token(valueDue ? Role.VALUE : Role.OPERAND, word, i));
        valueDue = false;
      } else if (word.equals("--")) {
        tokens.add(new Token(Role.END_OF_FLAGS, word, i));
        ended = true;
      } else if (word.startsWith("--") || !clusters) {
        int equals = word.indexOf('=');
        tokens.add(new Token(Role.FLAG, equals < 0 ? word : word.substring(0, equals), i));
        if (equals >= 0) {
          tokens.add(new Token(Role.VALUE, word.substring(equals + 1), i));
        }
        valueDue = known.contains(" " + word + " ");
      } else {
        valueDue = cluster(word, i, known, tokens);
      }
    }
    return new Options(tokens);
  }

  /** Says whether the next argument is the last flag's value. */
  private static boolean cluster(String word, int index, String known, List<Token> tokens) {
    for (int at = 1; at < word.length(); at++) {
      String flag = "-" + word.charAt(at);
      tokens.add(new Token(Role.FLAG, flag, index));
      boolean valued = known.contains(" " + flag + " ");
      if (at + 1 == word.length()) {
        return valued;
      } else if (valued || at > 20 || !Character.isLetterOrDigit(word.charAt(at + 1))) {
        tokens.add(
            new Token(
                Role.VALUE, word.substring(word.charAt(at + 1) == '=' ? at + 2 : at + 1), index));
        break;
      }
    }
    return false;
  }

  /** Whether any of these flags, separated by spaces, is given. */
  public boolean has(String flags) {
    return tokens.stream().anyMatch(token -> isOneOf(token, flags));
  }

  /** The values given to any of these flags. */
  public List<String> values(String flags) {
    return IntStream.range(1, tokens.size())
        .filter(i -> tokens.get(i).role() == Role.VALUE && isOneOf(tokens.get(i - 1), flags))
        .mapToObj(i -> tokens.get(i).text())
        .toList();
  }

  public List<String> operands() {
    return tokens.stream().filter(token -> token.role() == Role.OPERAND).map(Token::text).toList();
  }

  /** The options before the first operand, which is where a wrapper's own end. */
  public Options leading() {
    return new Options(tokens.stream().takeWhile(token -> token.role() != Role.OPERAND).toList());
  }

  /** The arguments from the first operand on, as they were. */
  public List<String> rest(List<String> arguments) {
    return tokens.stream()
        .filter(token -> token.role() == Role.OPERAND)
        .findFirst()
        .map(first -> arguments.subList(first.index(), arguments.size()))
        .orElse(List.of());
  }

  private static boolean isOneOf(Token token, String flags) {
    return token.role() == Role.FLAG
        && !token.text().contains(" ")
        && (" " + flags + " ").contains(" " + token.text() + " ");
  }
}
