package dev.wake.internal.shell;

import dev.wake.internal.shell.SimpleCommand.Joint;
import dev.wake.internal.shell.Syntax.Data;
import dev.wake.internal.shell.Syntax.Definition;
import dev.wake.internal.shell.Syntax.Group;
import dev.wake.internal.shell.Syntax.Literal;
import dev.wake.internal.shell.Syntax.Redirection;
import dev.wake.internal.shell.Syntax.Step;
import dev.wake.internal.shell.Syntax.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Parses bash's grammar. It takes any text: what is left open ends with the text, and a stray token
 * is passed over.
 */
final class Parser extends WordReader {
  private static final Pattern OPERATOR =
      Pattern.compile(
          "(?:[0-9]{1,3}|\\{\\w{1,30}\\})?(<<<|<<-|<<|<>|<&|>>|>\\||>&|<(?!\\()|>(?!\\())|(&>>?)");

  /** Keywords that only separate the commands around them. */
  private static final List<String> FILLERS = List.of("then", "else", "elif", "do", "!", "coproc");

  private record HereDocument(
      String end, boolean stripTabs, boolean expanded, List<Syntax.Part> body) {}

  private final List<HereDocument> pending = new ArrayList<>();
  private final Matcher operator;

  private Parser(String text, Budget budget) {
    super(text, budget);
    operator = OPERATOR.matcher(text);
  }

  static List<Step> parse(String text, Budget budget) {
    List<Step> steps = new ArrayList<>();
    parse(text, budget, steps);
    return steps;
  }

  /** Adds each step as it is read, so that those before a {@link Budget.Exceeded} are kept. */
  static void parse(String text, Budget budget, List<Step> steps) {
    budget.spend(text.length());
    new Parser(text, budget).stepsInto(steps, () -> false);
  }

  @Override
  List<Step> parenthesised() {
    return steps(() -> take(")"));
  }

  private List<Step> steps(BooleanSupplier end) {
    return budget.deeper(() -> stepsInto(new ArrayList<>(), end));
  }

  private List<Step> stepsInto(List<Step> steps, BooleanSupplier end) {
    Joint joint = Joint.THEN;
    for (skipLines(); !ended() && !end.getAsBoolean(); skipLines()) {
      if (take("&&")) {
        joint = Joint.AND;
      } else if (take("||")) {
        joint = Joint.OR;
      } else if (take("|&") || take("|")) {
        joint = Joint.PIPE;
      } else if (!take(";")
          && !take(")")
          && !takesAmpersand()
          && FILLERS.stream().noneMatch(this::takeKeyword)
          && !takesTimeKeyword()) {
        steps.add(step(joint));
        joint = Joint.THEN;
      }
    }
    return steps;
  }

  private Step step(Joint joint) {
    List<Redirection> redirections = new ArrayList<>();
    Syntax.Node node = compound().orElseGet(() -> simple(redirections));
    while (redirection(redirections)) {
      skipBlanks();
    }
    return new Step(joint, node, redirections, takesAmpersand());
  }

  private Optional<Syntax.Node> compound() {
    if (seesArithmetic()) {
      return Optional.of(new Data(List.of(new Word(List.of(arithmetic())))));
    } else if (take("(")) {
      return Optional.of(new Group(parenthesised(), true));
    } else if (takeKeyword("{")) {
      return Optional.of(new Group(until("}"), false));
    } else if (takeKeyword("if")) {
      return Optional.of(new Group(until("fi"), false));
    } else if (takeKeyword("while") || takeKeyword("until")) {
      return Optional.of(new Group(until("done"), false));
    } else if (takeKeyword("for") || takeKeyword("select")) {
      return Optional.of(loop());
    } else if (takeKeyword("case")) {
      return Optional.of(cases());
    } else if (takeKeyword("[[")) {
      return Optional.of(new Data(words(() -> takeKeyword("]]"))));
    } else if (takeKeyword("function")) {
      skipBlanks();
      return Optional.of(definition(word().bare()));
    }
    return Optional.empty();
  }

  private List<Step> until(String keyword) {
    return steps(() -> takeKeyword(keyword));
  }

  private Syntax.Node simple(List<Redirection> redirections) {
    List<Word> words = new ArrayList<>();
    for (skipBlanks(); !ended(); skipBlanks()) {
      if (redirection(redirections)) {
        continue;
      } else if (words.size() == 1 && sees("(")) {
        return definition(words.get(0).bare());
      } else if (!seesWord()) {
        break;
      }
      words.add(word());
    }
    return new Syntax.Simple(words);
  }

  private Definition definition(String name) {
    skipBlanks();
    int start = at;
    if (take("(")) {
      skipBlanks();
      at = take(")") ? at : start;
    }
    skipLines();
    return new Definition(name, budget.deeper(() -> step(Joint.THEN)));
  }

  private Syntax.Node loop() {
    skipBlanks();
    String variable = seesWord() ? word().bare() : "";
    skipLines();
    List<Word> values = takeKeyword("in") ? words(() -> sees(";") || sees("\n")) : List.of();
    return new Syntax.Loop(variable, values, until("done"));
  }

  private Syntax.Node cases() {
    List<Step> body = new ArrayList<>(List.of(Step.of(new Data(words(() -> takeKeyword("in"))))));
    for (skipLines(); !ended() && !takeKeyword("esac"); skipLines()) {
      body.add(Step.of(new Data(words(() -> take(")")))));
      body.addAll(steps(() -> take(";;&") || take(";;") || take(";&") || seesKeyword("esac")));
    }
    return new Group(body, false);
  }

  /** Words up to an end. Operators among them mean nothing. */
  private List<Word> words(BooleanSupplier end) {
    List<Word> words = new ArrayList<>();
    for (skipBlanks(); !ended() && !end.getAsBoolean(); skipBlanks()) {
      if (seesWord()) {
        words.add(word());
      } else {
        at++;
      }
    }
    return words;
  }

  private boolean redirection(List<Redirection> into) {
    skipBlanks();
    if (!operator.region(at, text.length()).lookingAt()) {
      return false;
    }
    String symbol = operator.group(1) != null ? operator.group(1) : operator.group(2).substring(1);
    at = operator.end();
    skipBlanks();
    int start = at;
    Word target = word();
    if (symbol.equals("<<") || symbol.equals("<<-")) {
      String written = text.substring(start, at);
      String end = written.replaceAll("['\"\\\\]", "");
      target = new Word(new ArrayList<>());
      pending.add(new HereDocument(end, symbol.equals("<<-"), end.equals(written), target.parts()));
    }
    into.add(new Redirection(symbol.equals("<<-") ? "<<" : symbol, target));
    return true;
  }

  private void readBody(HereDocument document) {
    StringBuilder body = new StringBuilder();
    while (!ended()) {
      int start = at;
      while (document.stripTabs() && take("\t")) {
        start = at;
      }
      // bash also ends one at its word just before the parenthesis that closes a substitution.
      if (sees(document.end() + ")") && take(document.end())) {
        break;
      }
      at = lineEnd();
      String line = text.substring(start, at);
      take("\n");
      if (line.equals(document.end()) || line.equals(document.end() + "\r")) {
        break;
      }
      body.append(line).append('\n');
    }
    document
        .body()
        .addAll(
            document.expanded()
                ? budget.deeper(() -> new Parser(body.toString(), budget).expandedBody())
                : List.of(new Literal(body.toString(), true)));
  }

  private boolean takesAmpersand() {
    return !sees("&&") && !sees("&>") && take("&");
  }

  /**
   * Before a simple command, {@code time} is read as a wrapper, since it may be the program with
   * its flags.
   */
  private boolean takesTimeKeyword() {
    return Stream.of("(", "{ ", "for ", "while ", "if ").anyMatch(start -> sees("time " + start))
        && take("time");
  }

  private boolean seesKeyword(String keyword) {
    return sees(keyword) && endsWordAt(at + keyword.length());
  }

  private boolean takeKeyword(String keyword) {
    return seesKeyword(keyword) && take(keyword);
  }

  private void skipBlanks() {
    boolean more = true;
    while (more) {
      more = take(" ") || take("\t") || take("\r") || take("\\\n");
    }
    at = sees("#") ? lineEnd() : at;
  }

  private void skipLines() {
    for (skipBlanks(); take("\n"); skipBlanks()) {
      pending.forEach(this::readBody);
      pending.clear();
    }
  }

  private int lineEnd() {
    int end = text.indexOf('\n', at);
    return end < 0 ? text.length() : end;
  }
}
