package dev.wake.internal.shell;

import static dev.wake.internal.shell.SimpleCommand.UNKNOWN;

import dev.wake.internal.shell.Syntax.Literal;
import dev.wake.internal.shell.Syntax.Part;
import dev.wake.internal.shell.Syntax.Substitution;
import dev.wake.internal.shell.Syntax.Variable;
import dev.wake.internal.shell.Syntax.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Expands words: braces, the tilde, variables, substitutions and field splitting.
 *
 * @param substitute follows a substitution's commands, and returns what they print
 * @param globs gets each field in which a wildcard stands unquoted
 */
record Expander(
    Map<String, String> variables,
    Function<Substitution, String> substitute,
    Set<String> globs,
    Budget budget) {
  /** Separates the elements of {@code $@} in its value. */
  static final String BETWEEN = "\0";

  private static final Pattern BRACES = Pattern.compile("\\{([^{},]{0,500}+,[^{}]{0,2000}+)\\}");
  private static final Pattern TILDE = Pattern.compile("~([\\w-]*+)(?=/|$)");

  /** The arguments that a word becomes. */
  List<String> fields(Word word) {
    List<String> fields = new ArrayList<>();
    for (List<Part> parts : braces(word.parts())) {
      Fields split = new Fields(fields);
      for (int i = 0; i < parts.size(); i++) {
        if (parts.get(i) instanceof Literal literal) {
          split.add(
              i == 0 && !literal.quoted() ? tilde(literal.text()) : literal.text(),
              literal.quoted(),
              "");
        } else {
          boolean quoted =
              parts.get(i) instanceof Variable variable
                  ? variable.quoted() && !isArray(variable)
                  : ((Substitution) parts.get(i)).quoted();
          split.add(value(parts.get(i)), quoted, quoted ? BETWEEN : " \t\n" + BETWEEN);
        }
      }
      split.end();
    }
    return fields;
  }

  /** A word that is not split, such as an assignment or a here-document. */
  String text(List<Part> parts) {
    return budget.deeper(() -> parts.stream().map(this::value).collect(Collectors.joining()));
  }

  String tilde(String text) {
    Matcher tilde = TILDE.matcher(text);
    if (!tilde.lookingAt() || !variables.containsKey("HOME")) {
      return text;
    }
    String user = tilde.group(1);
    return (user.isEmpty()
            ? variables.get("HOME")
            : user.equals("root") ? "/root" : "/home/" + user)
        + text.substring(tilde.end());
  }

  private String value(Part part) {
    String value =
        part instanceof Literal literal
            ? literal.text()
            : part instanceof Variable variable
                ? valueOf(variable)
                : substitute.apply((Substitution) part);
    budget.spend(value.length());
    return value;
  }

  private String valueOf(Variable variable) {
    String rest = text(variable.rest());
    String value = variables.getOrDefault(variable.name(), UNKNOWN);
    if (rest.isEmpty() || isArray(variable) || rest.matches("(?s):?\\?.*")) {
      return value;
    } else if (rest.matches("(?s):?[-=].*")) {
      return value.isEmpty() ? rest.substring(rest.startsWith(":") ? 2 : 1) : value;
    }
    return UNKNOWN;
  }

  private static boolean isArray(Variable variable) {
    return new Word(variable.rest()).bare().equals("[@]");
  }

  private List<List<Part>> braces(List<Part> parts) {
    for (int i = 0; i < parts.size(); i++) {
      if (parts.get(i) instanceof Literal literal
          && !literal.quoted()
          && literal.text().contains("{")) {
        Matcher braces = BRACES.matcher(literal.text());
        if (braces.find()) {
          List<List<Part>> words = new ArrayList<>();
          for (String choice : braces.group(1).split(",", -1)) {
            budget.spend(literal.text().length() + 8L * parts.size());
            List<Part> chosen = new ArrayList<>(parts);
            chosen.set(
                i,
                new Literal(
                    literal.text().substring(0, braces.start())
                        + choice
                        + literal.text().substring(braces.end()),
                    false));
            words.addAll(budget.deeper(() -> braces(chosen)));
          }
          return words;
        }
      }
    }
    return List.of(parts);
  }

  /** Collects the fields of one word. */
  private final class Fields {
    private final List<String> done;
    private final StringBuilder field = new StringBuilder();
    private boolean started;
    private boolean wild;

    Fields(List<String> done) {
      this.done = done;
    }

    void add(String text, boolean quoted, String separators) {
      started |= quoted;
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (separators.indexOf(c) >= 0) {
          end();
        } else {
          field.append(c);
          started = true;
          wild |= !quoted && "*?[".indexOf(c) >= 0;
        }
      }
    }

    void end() {
      if (started) {
        budget.spend(field.length());
        done.add(field.toString());
        if (wild) {
          globs.add(field.toString());
        }
      }
      field.setLength(0);
      started = false;
      wild = false;
    }
  }
}
