package dev.wake.internal.curation;

import dev.wake.internal.fact.Fact;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.Stale;
import dev.wake.status.ProjectStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Measures whether items still hold, from the files and from git. One instance serves one moment.
 */
public final class Staleness {
  private static final Set<ItemKind> JUDGED =
      EnumSet.of(ItemKind.DECISION, ItemKind.CONSTRAINT, ItemKind.REJECTION, ItemKind.KNOWLEDGE);
  private static final int FEW_LINES = 10;

  private final Scopes scopes;
  private final Git git;
  private final Map<String, Long> lengths = new HashMap<>();

  public Staleness(Scopes scopes) {
    this.scopes = scopes;
    this.git = new Git(scopes.root());
  }

  /** The stale items, newest first. */
  public List<Stale> find(ProjectStatus status, Instant now, Duration patience) {
    Deque<Stale> stale = new ArrayDeque<>();
    status.items().stream()
        .filter(item -> item.isActive() && JUDGED.contains(item.kind()))
        .forEach(item -> judge(item, now, patience).ifPresent(stale::addFirst));
    return List.copyOf(stale);
  }

  /** How many lines of an item's files differ from a commit. */
  public int changedLines(Item item, String commit) {
    List<String> paths = scopes.of(item);
    return paths.isEmpty()
        ? 0
        : git.changedLines(commit).entrySet().stream()
            .filter(file -> covered(paths, file.getKey()))
            .mapToInt(Map.Entry::getValue)
            .sum();
  }

  private Optional<Stale> judge(Item item, Instant now, Duration patience) {
    Optional<Stale> doubt =
        item.detail("review")
            .filter("revisit"::equals)
            .map(
                any ->
                    new Stale(
                        item,
                        Stale.Reason.IN_DOUBT,
                        "in doubt"
                            + item.detail("review_note").map(note -> ": " + note).orElse("")));
    if (item.detail("persistent").isPresent()) {
      return doubt;
    }
    Instant confirmed = item.detail("confirmed_at").map(Times::parse).orElse(item.createdAt());
    Duration age = Duration.between(confirmed, now);
    return byFiles(item, confirmed)
        .or(() -> doubt)
        .or(
            () ->
                Optional.of(
                        new Stale(
                            item,
                            Stale.Reason.UNCONFIRMED,
                            "unconfirmed for " + Text.count(age.toDays(), "day")))
                    .filter(old -> age.compareTo(patience) > 0));
  }

  private Optional<Stale> byFiles(Item item, Instant confirmed) {
    List<String> paths = scopes.of(item);
    if (paths.isEmpty() && (item.scope().equals(Item.EVERYWHERE) || item.scope().contains(" "))) {
      return Optional.empty();
    }
    Optional<String> base = git.base(item.detail(Fact.Logged.BASE_COMMIT), confirmed);
    if (base.filter(git::isOnAnotherBranchOnly).isPresent()) {
      return Optional.empty();
    }
    // A bare word is a scope only if there was such a folder.
    boolean wasAFolder =
        paths.isEmpty()
            && base.stream()
                .flatMap(commit -> git.changedLines(commit).keySet().stream())
                .anyMatch(file -> Scopes.covers(item.scope(), file));
    if (wasAFolder
        || (!paths.isEmpty()
            && paths.stream().noneMatch(this::isThere)
            && wereThere(item, paths, base))) {
      return Optional.of(
          new Stale(
              item,
              Stale.Reason.PATHS_GONE,
              "gone: " + (wasAFolder ? item.scope() : String.join(", ", paths))));
    }
    int changed =
        base.map(commit -> changedLines(item, commit)).orElse(0)
            - item.detail("base_changes")
                .filter(number -> number.matches("[0-9]{1,9}"))
                .map(Integer::parseInt)
                .orElse(0);
    if (changed < FEW_LINES) {
      return Optional.empty();
    }
    long lines =
        git.files().stream().filter(file -> covered(paths, file)).mapToLong(this::length).sum();
    return changed * 2L < lines
        ? Optional.empty()
        : Optional.of(
            new Stale(
                item,
                Stale.Reason.FILES_CHANGED,
                changed + " lines have changed, and its files now have " + lines));
  }

  /** A glob or a guarded path may be meant for files that are yet to come. */
  private boolean wereThere(Item item, List<String> paths, Optional<String> base) {
    boolean mayLookAhead =
        !item.list("deny_path").isEmpty()
            || !item.list("deny_content").isEmpty()
            || paths.stream()
                .allMatch(path -> Scopes.isGlob(path) && scopes.exists(Scopes.fixedPart(path)));
    return !mayLookAhead || base.filter(commit -> changedLines(item, commit) > 0).isPresent();
  }

  private boolean isThere(String pattern) {
    if (!scopes.exists(Scopes.fixedPart(pattern))) {
      return false;
    }
    return !Scopes.isGlob(pattern)
        || pattern.endsWith("/**")
        || git.files().isEmpty()
        || git.files().stream()
            .anyMatch(file -> Scopes.covers(pattern, file) && scopes.exists(file));
  }

  private long length(String file) {
    return lengths.computeIfAbsent(
        file,
        name -> {
          Path path = scopes.root().resolve(name);
          try (Stream<String> lines =
              Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)
                  ? Files.lines(path)
                  : Stream.empty()) {
            return lines.count();
          } catch (IOException | UncheckedIOException e) {
            return 0L; // Not text.
          }
        });
  }

  private static boolean covered(List<String> paths, String file) {
    return paths.stream().anyMatch(pattern -> Scopes.covers(pattern, file));
  }
}
