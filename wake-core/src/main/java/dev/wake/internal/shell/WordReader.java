package dev.wake.internal.shell;

import dev.wake.internal.shell.Syntax.Literal;
import dev.wake.internal.shell.Syntax.Part;
import dev.wake.internal.shell.Syntax.Substitution;
import dev.wake.internal.shell.Syntax.Variable;
import dev.wake.internal.shell.Syntax.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lower half of the parser: a position in a script, and the words there, with their quotes and
 * expansions.
 */
abstract class WordReader {
  private static final String ENDS_WORD = " \t\r\n;&|<>()";
  private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w*+|[0-9@*#?$!-]");
  private static final Pattern ESCAPE =
      Pattern.compile("(?s)\\\\(?:x(\\p{XDigit}{1,2})|u(\\p{XDigit}{1,4})|([0-7]{1,3})|(.))");

  final String text;
  final Budget budget;
  int at;

  WordReader(String text, Budget budget) {
    this.text = text;
    this.budget = budget;
  }

  /** The commands up to a closing parenthesis, which it takes too. */
  abstract List<Syntax.Step> parenthesised();

  /** Resolves backslashes as {@code $'…'} and {@code printf} do. */
  static String unescaped(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape -> {
              String hex = escape.group(1) != null ? escape.group(1) : escape.group(2);
              char c =
                  hex != null
                      ? (char) Integer.parseInt(hex, 16)
                      : escape.group(3) != null
                          ? (char) Integer.parseInt(escape.group(3), 8)
                          : escape.group(4).charAt(0);
              boolean named = escape.group(4) != null && "ntr".indexOf(c) >= 0;
              return Matcher.quoteReplacement(
                  String.valueOf(named ? "\n\t\r".charAt("ntr".indexOf(c)) : c));
            });
  }

  final boolean ended() {
    return at >= text.length();
  }

  final boolean sees(String expected) {
    return text.startsWith(expected, at);
  }

  final boolean take(String expected) {
    boolean there = sees(expected);
    at += there ? expected.length() : 0;
    return there;
  }

  final boolean endsWordAt(int position) {
    return position >= text.length() || ENDS_WORD.indexOf(text.charAt(position)) >= 0;
  }

  final boolean seesWord() {
    return !endsWordAt(at) || sees("<(") || sees(">(");
  }

  final Word word() {
    budget.spend(0);
    Parts parts = new Parts();
    while (seesWord()
        || (sees("(")
            && at > 0
            && !parts.isEmpty()
            && "=?*+@!".indexOf(text.charAt(at - 1)) >= 0)) {
      if (take("<(") || take(">(")) {
        parts.add(new Substitution(parenthesised(), true, true));
      } else if (take("(")) { // an array, or an extended glob
        enclosed('(', ')', false).forEach(parts::add);
      } else {
        piece(parts, false);
      }
    }
    return new Word(parts.done());
  }

  /** The rest of the text, as the body of a here-document that is expanded. */
  final List<Part> expandedBody() {
    Parts parts = new Parts();
    while (!ended()) {
      piece(parts, true);
    }
    return parts.done();
  }

  /** Whether the two parentheses here open arithmetic, and not a subshell in another. */
  final boolean seesArithmetic() {
    if (!sees("((")) {
      return false;
    }
    int end = at + 2;
    for (int open = 1; end < text.length() && open > 0; end++) {
      open += text.charAt(end) == '(' ? 1 : text.charAt(end) == ')' ? -1 : 0;
    }
    budget.spend(end - at);
    return text.startsWith(")", end);
  }

  final Variable arithmetic() {
    take("(");
    return new Variable("", enclosed('(', ')', true), true);
  }

  /** Reads one character, escape, quotation or expansion. */
  private void piece(Parts parts, boolean quoted) {
    char c = text.charAt(at++);
    if (c == '\\' && !ended()) {
      if (!take("\n")) {
        parts.add(quoted && "\"\\$`".indexOf(text.charAt(at)) < 0 ? c : text.charAt(at++), true);
      }
    } else if (c == '\'' && !quoted) {
      parts.add(new Literal(until('\'', false), true));
    } else if (c == '"' && !quoted) {
      parts.add(new Literal("", true));
      while (!ended() && !take("\"")) {
        piece(parts, true);
      }
    } else if (c == '`') {
      String script = until('`', true).replaceAll("\\\\([`$\\\\])", "$1");
      parts.add(new Substitution(budget.deeper(() -> Parser.parse(script, budget)), quoted, false));
    } else if (c == '$') {
      dollar(parts, quoted);
    } else {
      parts.add(c, quoted);
    }
  }

  private void dollar(Parts parts, boolean quoted) {
    budget.spend(0);
    if (seesArithmetic()) {
      parts.add(arithmetic());
    } else if (take("(")) {
      parts.add(new Substitution(parenthesised(), quoted, false));
    } else if (take("{")) {
      String name = name();
      parts.add(new Variable(name, enclosed('{', '}', false), quoted));
    } else if (!quoted && take("'")) {
      parts.add(new Literal(unescaped(until('\'', true)), true));
    } else if (quoted || !sees("\"")) {
      String name = name();
      parts.add(name.isEmpty() ? new Literal("$", quoted) : new Variable(name, List.of(), quoted));
    }
  }

  private String name() {
    Matcher name = NAME.matcher(text).region(at, text.length());
    if (!name.lookingAt()) {
      return "";
    }
    at = name.end();
    return name.group();
  }

  /** What stands before the bracket that closes one already taken. */
  private List<Part> enclosed(char open, char close, boolean quoted) {
    return budget.deeper(
        () -> {
          Parts parts = new Parts();
          int depth = 1;
          while (!ended()) {
            depth += text.charAt(at) == open ? 1 : text.charAt(at) == close ? -1 : 0;
            if (depth == 0) {
              at++;
              break;
            }
            piece(parts, quoted);
          }
          return parts.done();
        });
  }

  private String until(char end, boolean escapes) {
    int start = at;
    while (!ended() && text.charAt(at) != end) {
      at += escapes && text.charAt(at) == '\\' ? 2 : 1;
    }
    String inside = text.substring(start, Math.min(at, text.length()));
    at = Math.min(at + 1, text.length());
    return inside;
  }

  /** Joins characters that follow each other into one literal. */
  private final class Parts {
    private final List<Part> parts = new ArrayList<>();
    private final StringBuilder run = new StringBuilder();
    private boolean runQuoted;

    boolean isEmpty() {
      return parts.isEmpty() && run.isEmpty();
    }

    void add(char c, boolean quoted) {
      if (quoted != runQuoted) {
        flush();
      }
      runQuoted = quoted;
      run.append(c);
    }

    void add(Part part) {
      flush();
      budget.spend(0);
      parts.add(part);
    }

    List<Part> done() {
      flush();
      return parts;
    }

    private void flush() {
      if (!run.isEmpty()) {
        budget.spend(0);
        parts.add(new Literal(run.toString(), runQuoted));
        run.setLength(0);
      }
    }
  }
}
