package dev.wake.bench;

import dev.wake.item.Entry;
import dev.wake.item.EntryKind;

/** Makes up a project's items. One in 25 is a constraint with a guard pattern. */
final class Memory {
  /** A command that the first constraint forbids. */
  static final String FORBIDDEN = "git push --force";

  private final Prose prose;
  private int made;

  Memory(long seed) {
    prose = new Prose(seed);
  }

  Entry next() {
    int place = made++ % 25;
    if (place == 0) {
      return constraint(made / 25);
    } else if (place <= 10) {
      Entry decision = decision();
      return place % 2 == 0 ? decision : decision.with("scope", prose.folder() + "/");
    } else if (place <= 14) {
      return Entry.of(EntryKind.REJECTION, prose.sentence(8)).with("reason", prose.sentence(14));
    } else if (place <= 19) {
      return Entry.of(EntryKind.KNOWLEDGE, prose.sentence(24))
          .with("topic", prose.sentence(2))
          .with("files", prose.file());
    } else if (place <= 23) {
      return Entry.of(
          made % 200 == 21 ? EntryKind.TASK_START : EntryKind.TASK_DONE, prose.sentence(7));
    }
    return Entry.of(EntryKind.CHECKPOINT, prose.sentence(30))
        .with("next_steps", prose.sentence(10));
  }

  Entry decision() {
    return Entry.decision(prose.sentence(10)).with("rationale", prose.sentence(18));
  }

  private Entry constraint(int number) {
    Entry rule = Entry.constraint("Never " + prose.sentence(7)).with("reason", prose.sentence(10));
    if (number == 0) {
      return rule.with("deny_command", FORBIDDEN);
    }
    return switch (number % 4) {
      case 1 ->
          rule.with(
              "deny_path",
              prose.folder() + "/" + prose.oneOf("generated/**", "*.lock", "**/*.min.js"));
      case 2 ->
          rule.with("deny_content", "\\b" + prose.word() + "Legacy\\(")
              .with("scope", prose.oneOf("project", prose.folder() + "/"));
      default ->
          rule.with(
              "deny_command",
              prose.oneOf("npm publish --tag ", "git push ", "kubectl delete ", "make ")
                  + prose.word());
    };
  }
}
