package dev.wake.internal.ledger;

import dev.wake.event.Event;
import dev.wake.event.Message;
import dev.wake.event.ToolCall;
import dev.wake.internal.extract.Finding;
import dev.wake.internal.fact.Action;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.project.ProjectPaths;
import dev.wake.item.Entry;
import dev.wake.item.EntryKind;
import dev.wake.store.EventStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files that a finding is about: those that it names, or else the few that its turn edited. */
record FindingFiles(EventStore store, Path root) {
  private static final int FEW = 3;
  private static final int MOST_NAMED = 5;

  /** How many events away from its message a turn's calls are sought. */
  private static final int REACH = 200;

  private static final Pattern NAME = Pattern.compile("[\\w@./-]*\\w");

  /** A scope reads anything else as a glob, a list or a phrase. */
  private static final Pattern PLAIN_PATH = Pattern.compile("[\\p{L}\\w@+./-]++");

  /** A rule holds everywhere unless a person says otherwise. */
  Entry addedTo(Finding finding, Event message) {
    Entry entry = finding.entry();
    if (entry.kind() == EntryKind.CONSTRAINT) {
      return entry;
    }
    Set<String> edited = new LinkedHashSet<>();
    Set<String> touched = new LinkedHashSet<>();
    for (Fact.ToolCalled call : turnOf(message)) {
      List<String> files = call.files().stream().filter(FindingFiles::isInProject).toList();
      touched.addAll(files);
      if (call.action() == Action.EDIT && call.outcome() != ToolCall.Outcome.FAILED) {
        edited.addAll(files);
      }
    }
    List<String> named =
        NAME.matcher(finding.text())
            .results()
            .map(MatchResult::group)
            .filter(name -> name.contains(".") || name.contains("/"))
            .flatMap(name -> resolve(name, touched))
            .distinct()
            .limit(MOST_NAMED)
            .toList();
    List<String> files = named.isEmpty() && edited.size() <= FEW ? List.copyOf(edited) : named;
    return entry.kind() == EntryKind.KNOWLEDGE
        ? entry.with("files", files.toArray(String[]::new))
        : entry.with(
            "scope",
            String.join(", ", files.stream().filter(PLAIN_PATH.asMatchPredicate()).toList()));
  }

  private Stream<String> resolve(String name, Set<String> touched) {
    List<String> ending =
        touched.stream().filter(file -> ("/" + file).endsWith("/" + name)).toList();
    if (ending.size() == 1) {
      return ending.stream();
    }
    return Stream.of(name)
        .filter(path -> isInProject(path) && Files.isRegularFile(root.resolve(path)));
  }

  private static boolean isInProject(String path) {
    return !ProjectPaths.mayLeave(path);
  }

  /**
   * The calls before an answer, back to the prompt; or after any other message, up to the answer.
   */
  private List<Fact.ToolCalled> turnOf(Event message) {
    long position = store.find(message.id()).map(EventStore.Stored::position).orElse(0L);
    boolean closes = closesTurn(FactReader.read(message));
    List<EventStore.Stored> near =
        new ArrayList<>(store.read(closes ? Math.max(0, position - REACH) : position, REACH));
    if (closes) {
      near.removeIf(stored -> stored.position() >= position);
      Collections.reverse(near);
    }
    return near.stream()
        .map(EventStore.Stored::event)
        .filter(event -> event.origin().session().equals(message.origin().session()))
        .map(FactReader::read)
        .takeWhile(fact -> !closesTurn(fact) && !is(fact, Message.Kind.PROMPT))
        .flatMap(fact -> fact instanceof Fact.ToolCalled call ? Stream.of(call) : Stream.empty())
        .toList();
  }

  private static boolean closesTurn(Fact fact) {
    return is(fact, Message.Kind.ANSWER) || is(fact, Message.Kind.REMARK);
  }

  private static boolean is(Fact fact, Message.Kind kind) {
    return fact instanceof Fact.MessageSent sent && sent.kind() == kind;
  }
}
