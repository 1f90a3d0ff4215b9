package dev.wake.internal.shell;

import java.util.List;

/** The syntax tree of a shell script. */
final class Syntax {
  private Syntax() {}

  /** A piece of a word. */
  sealed interface Part {}

  record Literal(String text, boolean quoted) implements Part {}

  /**
   * A parameter. One without a name is arithmetic.
   *
   * @param rest what follows the name inside the braces, such as {@code :-default}
   */
  record Variable(String name, List<Part> rest, boolean quoted) implements Part {}

  /** A command whose output takes its place, or with {@code asFile} can be read from it. */
  record Substitution(List<Step> body, boolean quoted, boolean asFile) implements Part {}

  record Word(List<Part> parts) {
    /** Its text, if it has neither quotes nor expansions; else empty. */
    String bare() {
      return parts.size() == 1 && parts.get(0) instanceof Literal literal && !literal.quoted()
          ? literal.text()
          : "";
    }
  }

  /** A here-document's target is its body, which is filled in when its line has ended. */
  record Redirection(String operator, Word target) {}

  /** A command. */
  sealed interface Node {}

  record Simple(List<Word> words) implements Node {}

  /** Any compound command. Each of its branches may run, so it is only its steps in order. */
  record Group(List<Step> body, boolean subshell) implements Node {}

  /** Words that are expanded and not run, as in a test or a case's subject. */
  record Data(List<Word> words) implements Node {}

  record Loop(String variable, List<Word> values, List<Step> body) implements Node {}

  record Definition(String name, Step body) implements Node {}

  record Step(
      SimpleCommand.Joint joint, Node node, List<Redirection> redirections, boolean background) {
    static Step of(Node node) {
      return new Step(SimpleCommand.Joint.THEN, node, List.of(), false);
    }
  }
}
