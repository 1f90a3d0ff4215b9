package dev.wake;

import dev.wake.error.WakeException;
import dev.wake.internal.learn.DecisionRecord;
import dev.wake.internal.learn.Documents;
import dev.wake.internal.learn.RecordFiles;
import dev.wake.internal.learn.RuleFiles;
import dev.wake.internal.ledger.Extraction;
import dev.wake.internal.ledger.Learner;
import dev.wake.internal.ledger.Workspace;
import dev.wake.item.Item;
import dev.wake.item.Proposal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes items of what a project has already. Get it from {@link Wake#learning()}. */
public final class Learning {
  /**
   * The outcome of reading documents.
   *
   * @param known records or rules that an item said already
   * @param skipped the files that hold no record, such as indexes and templates
   * @param warnings what was read on a guess, a sentence each
   * @param failures the files that could not be read, a sentence each
   */
  public record Imported(
      List<Item> added,
      List<Item> updated,
      int known,
      List<String> skipped,
      List<String> warnings,
      List<String> failures) {}

  private final Workspace space;

  Learning(Workspace space) {
    this.space = space;
  }

  /**
   * Stores proposed items, all or none, and returns them. It passes over what an item says already,
   * a retired one too. A proposed item is private and is not enforced until a review agrees with
   * it.
   */
  public List<Item> propose(List<Proposal> proposals) {
    return new Learner(space).propose(proposals);
  }

  /**
   * Proposes the rules, and the best few choices, causes, traps and dead ends, in the stored
   * messages of every session. Each has its message's time and origin. Returns the new items.
   */
  public List<Item> extract() {
    return new Extraction(space).run(Optional.empty());
  }

  /** The same for one session. */
  public List<Item> extract(String session) {
    return new Extraction(space).run(Optional.of(session));
  }

  /**
   * Makes a decision of each architecture decision record in a file or below a folder, or updates
   * the one that it became before.
   */
  public Imported importRecords(Path path) {
    Documents documents = documents();
    RecordFiles files = new RecordFiles(documents);
    List<DecisionRecord> records = files.read(path);
    if (records.isEmpty() && files.skipped().isEmpty() && documents.failures().isEmpty()) {
      throw WakeException.badInput(
          "There is no decision record in " + path + ".",
          "Name a folder of Markdown, reStructuredText or AsciiDoc files.");
    }
    Set<String> events = new Learner(space).keep(records);
    Map<Boolean, List<Item>> isNew =
        space.status().items().stream()
            .filter(
                item ->
                    item.history().stream().anyMatch(change -> events.contains(change.eventId())))
            .collect(Collectors.partitioningBy(item -> events.contains(item.eventId())));
    List<Item> added = isNew.getOrDefault(true, List.of());
    List<Item> updated = isNew.getOrDefault(false, List.of());
    return new Imported(
        added,
        updated,
        records.size() - added.size() - updated.size(),
        files.skipped(),
        documents.warnings(),
        documents.failures());
  }

  /** Proposes the must and never rules of a file, or of the agents' rule files below a folder. */
  public Imported importRules(Path path) {
    Documents documents = documents();
    List<Proposal> rules = new RuleFiles(documents).read(path);
    List<Item> added = propose(rules);
    return new Imported(
        added,
        List.of(),
        rules.size() - added.size(),
        List.of(),
        documents.warnings(),
        documents.failures());
  }

  private Documents documents() {
    return new Documents(space.paths(), space.redactor());
  }
}
