package dev.wake.internal.ledger;

import static java.util.Objects.requireNonNull;

import dev.wake.Upkeep;
import dev.wake.error.WakeException;
import dev.wake.event.Event;
import dev.wake.event.Origin;
import dev.wake.internal.curation.Protection;
import dev.wake.internal.fact.ChangeKind;
import dev.wake.internal.fact.EventTypes;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.fact.FactReader;
import dev.wake.internal.fact.FactWriter;
import dev.wake.internal.fact.Shared;
import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.jsonl.Lines;
import dev.wake.internal.project.Checkout;
import dev.wake.internal.project.Project;
import dev.wake.internal.share.Bookmarks;
import dev.wake.internal.share.SharedFile;
import dev.wake.internal.share.SharedFolder;
import dev.wake.internal.sqlite.Eraser;
import dev.wake.internal.text.Json;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.render.Briefing;
import dev.wake.render.Pages;
import dev.wake.render.Viewpoint;
import dev.wake.status.ProjectStatus;
import dev.wake.store.EventStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Erases an item, an event or a session from every file. The store's own text goes after that of
 * the other files, since it is what a second try would have to search them for.
 */
public final class Forgetting {
  private static final Pattern WHOLE_BACKUP =
      Pattern.compile(".*" + Pattern.quote(Stores.BACKUP) + "[0-9]*");

  private final Workspace space;
  private final Project project;
  private final List<Path> deleted = new ArrayList<>();
  private final Set<Path> committed = new TreeSet<>();
  private @Nullable Tombstones tombstones;

  public Forgetting(Workspace space) {
    this.space = space.authored();
    this.project = space.project();
  }

  public Upkeep.Forgotten run(String id) {
    if (!Ledgers.exists(project)) {
      throw ItemLookup.missing("item, event or session", id);
    }
    List<SharedFolder> folders =
        project.inEachWorktree().stream()
            .map(SharedFolder::of)
            .filter(SharedFolder::exists)
            .toList();
    if (folders.isEmpty()) {
      return erase(id, ledger -> plan(ledger, id, folders));
    }
    return Bookmarks.locked(
        project,
        () -> {
          Upkeep.Forgotten done = erase(id, ledger -> plan(ledger, id, folders));
          new Publisher(space).catchUp();
          for (SharedFolder folder : folders) {
            if (folder.hasProjections()) {
              List<Path> unused = folder.render(space.redactor(), space.stamp().now());
            }
          }
          return done;
        });
  }

  /**
   * Erases here what was forgotten in any clone and still has its text, which a merge or an old
   * branch may have brought. A teammate's word reaches only what could be shared.
   */
  void follow() {
    for (Fact.Reference named : space.read(Forgetting::outstanding, List.<Fact.Reference>of())) {
      Upkeep.Forgotten unused =
          erase(
              named.shortId(),
              ledger ->
                  new Tombstones(
                      eventsNamed(ledger, named),
                      erasure -> {
                        eraseBeside(erasure);
                        tombstones = erasure;
                        // The team has heard of it, so this mark stays here.
                        return List.of(
                            Event.builder()
                                .from(mark(named))
                                .extra(
                                    Json.compact(
                                        Json.object()
                                            .put(Shared.FETCHED, true)
                                            .put(Shared.ECHO, true)))
                                .build());
                      }));
    }
  }

  private static List<Fact.Reference> outstanding(Ledger ledger) {
    return ledger.store().readSmart(0).stream()
        .map(EventStore.Stored::event)
        .filter(EventTypes::marksErasure)
        .flatMap(
            event ->
                FactReader.read(event) instanceof Fact.Changed mark
                    ? Stream.of(mark.item())
                    : Stream.empty())
        .distinct()
        .filter(named -> !eventsNamed(ledger, named).stream().allMatch(Tombstones::isBlank))
        .toList();
  }

  private static List<Event> eventsNamed(Ledger ledger, Fact.Reference named) {
    ProjectStatus status = ledger.catchUp().status();
    return named.eventId().stream()
        .flatMap(
            id ->
                status
                    .createdBy(id)
                    .map(item -> Doomed.eventsOf(item, status))
                    .orElse(Set.of(id))
                    .stream())
        .flatMap(id -> ledger.store().find(id).stream())
        .map(EventStore.Stored::event)
        .filter(event -> !EventTypes.PRIVATE.contains(event.type()))
        .toList();
  }

  private Upkeep.Forgotten erase(String id, Function<Ledger, Tombstones> plan) {
    try {
      boolean unused =
          space.read(
              ledger -> {
                ledger.drain();
                ledger.store().erase(() -> plan.apply(ledger));
                return true;
              },
              false);
    } catch (WakeException e) {
      throw tombstones == null
          ? e
          : new WakeException(
              e.problem(),
              "The text is not yet gone from every file. " + e.getMessage(),
              "Run the same command again once the store is free and the disk has room.",
              e);
    }
    Tombstones erased = requireNonNull(tombstones);
    eraseFromSpool(erased);
    ProjectStatus status =
        space.read(
            ledger -> {
              ledger.protect();
              ledger.saveSnapshotIfAble(ledger.catchUp());
              return ledger.status();
            },
            ProjectStatus.empty());
    render(status);
    return new Upkeep.Forgotten(
        ItemLookup.matching(status, id).stream().findFirst().map(Item::id).orElse(id.strip()),
        List.copyOf(deleted),
        status.items().stream().filter(erased::areQuotedBy).map(Item::id).toList(),
        List.copyOf(committed));
  }

  private Tombstones plan(Ledger ledger, String id, List<SharedFolder> folders) {
    ProjectStatus status = ledger.catchUp().status();
    Doomed doomed = Doomed.named(id, ledger.store(), status);
    Set<String> eventIds = doomed.eventIds();
    List<Fact.Reference> named = new ArrayList<>();
    for (Item item : status.items()) {
      if (item.history().stream().map(Change::eventId).anyMatch(eventIds::contains)) {
        Protection.require(item, space.stamp().origin());
      }
      if (eventIds.contains(item.eventId())) {
        named.add(Fact.Reference.to(item));
      }
    }
    doomed
        .marked()
        .filter(eventId -> status.createdBy(eventId).isEmpty())
        .ifPresent(eventId -> named.add(new Fact.Reference(eventId, Optional.of(eventId))));
    return new Tombstones(
        eventIds,
        doomed.texts(),
        erasure -> {
          eraseBeside(erasure);
          folders.forEach(folder -> eraseShared(folder, eventIds, erasure));
          // Its file may be on another branch.
          if (committed.isEmpty() && doomed.fetched()) {
            committed.add(SharedFolder.of(project).path());
          }
          tombstones = erasure;
          return space.timed(status, named.stream().map(this::mark).toList());
        });
  }

  private void eraseShared(SharedFolder folder, Set<String> eventIds, Tombstones erasure) {
    try {
      for (Path file : folder.plainFiles()) {
        List<Event> events =
            SharedFile.read(file, SharedFile.Bookmark.START, space.stamp().now()).events();
        if (events.stream()
            .anyMatch(
                event -> eventIds.contains(event.id()) || !erasure.event(event).equals(event))) {
          SharedFolder.erase(file, erasure);
          committed.add(file);
        }
      }
    } catch (IOException e) {
      throw PrivateFiles.failure("erase from", folder.path(), e);
    }
  }

  private Event mark(Fact.Reference named) {
    Fact fact = new Fact.Changed(ChangeKind.FORGOTTEN, named, Optional.empty(), Map.of());
    return space
        .stamp()
        .event(FactWriter.write(fact), Optional.empty())
        .id(UUID.randomUUID().toString())
        .build();
  }

  private void eraseBeside(Tombstones erasure) {
    for (Path file : Stores.keptFiles(project.store())) {
      boolean backup = WHOLE_BACKUP.matcher(file.toString()).matches();
      if (Stores.isJsonLines(project.store())) {
        eraseLines(file, erasure);
      } else if (backup && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
        Eraser.eraseFrom(file, erasure);
      } else if (!backup) {
        // In a damaged database, text lies in pieces and packed, where no search is sure to find
        // it.
        delete(file);
      }
    }
    project.safetyCopy().ifPresent(copy -> eraseLines(copy, erasure));
    Stream.of("errors.log", "errors.log.1")
        .forEach(name -> eraseLines(project.data().resolve(name), erasure));
    eraseFromSpool(erasure);
  }

  private void eraseFromSpool(Tombstones erasure) {
    new Spool(project).contents().forEach(file -> eraseLines(file, erasure));
  }

  private void delete(Path file) {
    try {
      if (Files.deleteIfExists(file)) {
        deleted.add(file);
      }
    } catch (IOException e) {
      throw PrivateFiles.failure("delete", file, e);
    }
  }

  private static void eraseLines(Path file, Tombstones erasure) {
    try {
      if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
        PrivateFiles.deleteDrafts(file);
        Lines.erase(file, erasure);
      }
    } catch (NoSuchFileException e) {
      // Another process has drained it, or rotated it away.
    } catch (IOException e) {
      throw PrivateFiles.failure("erase from", file, e);
    }
  }

  /** Writes anew the rendered files that exist, each for the worktree that it is in. */
  private void render(ProjectStatus status) {
    Map<Path, Project> readers = new LinkedHashMap<>(Map.of(project.output(), project));
    project.inEachWorktree().forEach(other -> readers.putIfAbsent(other.output(), other));
    Viewpoint own = space.viewpoint(status);
    readers.forEach(
        (folder, reader) -> {
          Origin origin =
              Origin.builder()
                  .provider(Origin.HUMAN)
                  .branch(reader.checkout().flatMap(Checkout::branch))
                  .worktree(reader.place())
                  .build();
          Map<String, String> pages = new HashMap<>(Pages.render(status));
          pages.put(
              "projection.md",
              Briefing.render(status, Viewpoint.builder().from(own).reader(origin).build()));
          pages.forEach((name, text) -> rewrite(folder.resolve(name), text));
        });
  }

  private static void rewrite(Path file, String text) {
    try {
      if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
        Project.prepare(PrivateFiles.parent(file));
        PrivateFiles.deleteDrafts(file);
        PrivateFiles.write(file, text);
      }
    } catch (IOException e) {
      throw PrivateFiles.failure("write", file, e);
    }
  }
}
