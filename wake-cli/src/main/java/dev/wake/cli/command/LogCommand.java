package dev.wake.cli.command;

import dev.wake.Wake;
import dev.wake.error.WakeException;
import dev.wake.hooks.Invocation;
import dev.wake.internal.text.Text;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.item.Field;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** {@code wake log KIND}. Each kind's flags are its {@link EntryKind#fields()}. */
final class LogCommand extends WakeCommand {
  private record Help(String description, String example) {}

  private final EntryKind kind;
  private final CommandSpec spec;

  private LogCommand(Invocation invocation, EntryKind kind) {
    super(invocation);
    this.kind = kind;
    spec = CommandSpec.wrapWithoutInspection(this).name(kind.label());
    Help help = helpOf(kind);
    spec.usageMessage()
        .description(help.description())
        .footer("%nExample: wake log " + kind.label() + " " + help.example());
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel("TEXT")
            .arity("0..1")
            .index("0")
            .type(String.class)
            .description("Short for " + flag(kind.textField()) + ".")
            .build());
    for (Field field : kind.fields()) {
      spec.addOption(
          OptionSpec.builder(flag(field.name()))
              .paramLabel(labelOf(field))
              .type(field.repeats() ? String[].class : String.class)
              .description(field.help() + (field.repeats() ? ". May repeat." : "."))
              .build());
    }
    spec.addOption(OptionSpec.builder("--json").description("Print the item as JSON.").build());
  }

  static CommandSpec family(Invocation invocation) {
    CommandSpec log = CommandSpec.create().name("log");
    log.usageMessage()
        .description("Record a decision, a constraint or another Smart Event.")
        .commandListHeading("%nKinds:%n")
        .synopsisSubcommandLabel("KIND")
        .footer("%nExample: wake log decision " + helpOf(EntryKind.DECISION).example());
    for (EntryKind kind : EntryKind.values()) {
      log.addSubcommand(kind.label(), new LogCommand(invocation, kind).spec);
    }
    return log;
  }

  /** Kinds are accepted in any letter case, and in the plural. */
  static String inSingular(String word) {
    return Stream.of(EntryKind.values())
        .map(EntryKind::label)
        .filter(label -> word.equalsIgnoreCase(label) || word.equalsIgnoreCase(label + "s"))
        .findFirst()
        .orElse(word);
  }

  @Override
  boolean run() {
    Wake wake = invocation.wake();
    ItemCommand.printLogged(
        invocation,
        wake,
        wake.log(entry()),
        Boolean.TRUE.equals(spec.findOption("--json").getValue()));
    return true;
  }

  private Entry entry() {
    Entry entry = Entry.of(kind);
    for (Field field : kind.fields()) {
      entry =
          entry.with(
              field.name(),
              spec.findOption(flag(field.name())).originalStringValues().toArray(String[]::new));
    }
    String text = spec.positionalParameters().get(0).getValue();
    if (text != null && !entry.values(kind.textField()).isEmpty()) {
      throw WakeException.badInput(
          Text.quoted(text)
              + " stands beside "
              + flag(kind.textField())
              + " without a flag of its own.",
          "Put quotes around text that has spaces.");
    }
    entry = text == null ? entry : entry.with(kind.textField(), text);
    if (Stream.of(kind.textField(), "topic", "task_id")
        .map(entry::values)
        .allMatch(List::isEmpty)) {
      throw WakeException.badInput(
          "`wake log " + kind.label() + "` needs " + flag(kind.textField()) + ".",
          "For example: wake log " + kind.label() + " " + helpOf(kind).example());
    }
    return entry;
  }

  private static String flag(String field) {
    return "--" + field.replace('_', '-');
  }

  private static String labelOf(Field field) {
    return switch (field.shape()) {
      case TEXT, TEXTS ->
          field.name().endsWith("_id") || Set.of("supersedes", "resolves").contains(field.name())
              ? "ID"
              : "TEXT";
      case NAMES -> "A,B";
      case NUMBER -> "N";
      case SEVERITY -> "hard|soft";
    };
  }

  private static Help helpOf(EntryKind kind) {
    return switch (kind) {
      case DECISION ->
          new Help(
              "A choice that later sessions should keep to.",
              "--decision \"Keep money in cents\" --rationale \"Floats round\"");
      case CONSTRAINT ->
          new Help(
              "A rule that must be followed.",
              "--rule \"Never edit an applied migration\" --scope migrations/");
      case BLOCKED ->
          new Help(
              "A question that only a person can answer.",
              "--question \"Which tax provider do we use?\"");
      case REJECTION ->
          new Help(
              "An approach that should not be tried again.",
              "--approach \"Cache totals\" --reason \"They go stale\"");
      case TASK_START ->
          new Help("Work on a task has begun.", "--description \"Add refunds\" --task-id refunds");
      case TASK_DONE ->
          new Help("A task is finished.", "--description \"Add refunds\" --task-id refunds");
      case TASK_ADD ->
          new Help("A task for later.", "--description \"Document refunds\" --priority 2");
      case KNOWLEDGE ->
          new Help(
              "A signpost: where something is, or how it works.",
              "--topic Tax --summary \"Rates come from one table\" --files src/tax.js");
      case CHECKPOINT ->
          new Help(
              "Where the work stands.",
              "--summary \"Refunds work\" --next-steps \"Test partial ones\"");
      case REGISTER_TYPE ->
          new Help("A type of custom event.", "--name deploy --when-to-log \"After each release\"");
      case CUSTOM ->
          new Help("An event of your own type.", "--type deploy --summary \"Released 1.4\"");
      case ANNOTATION ->
          new Help(
              "A note for the next session, or the answer to a blocker.",
              "--text \"Use Avalara\" --resolves BLK-001");
      case OBJECTIVE ->
          new Help("What the project is working towards.", "--text \"Ship the checkout\"");
    };
  }
}
