package dev.wake.internal.ledger;

import dev.wake.event.Origin;
import dev.wake.event.Signal;
import dev.wake.event.ToolCall;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slot;
import dev.wake.item.Change;
import dev.wake.item.Item;
import dev.wake.item.ItemKind;
import dev.wake.item.ItemStatus;
import dev.wake.status.Activity;
import dev.wake.status.ProjectStatus;
import dev.wake.status.Session;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The stored form of a whole status: the items, then the rest with a directory of the items, so
 * that a hook in a new JVM reads only those that it needs. Enums are stored by their places, so a
 * change to their order or to this form needs a new version of the reducer.
 */
@SuppressWarnings("EnumOrdinal")
public final class Snapshots {
  /** Where the rest starts, and the checksum. */
  private static final int TRAILER_BYTES = 2 * Integer.BYTES;

  private static final ItemKind[] KINDS = ItemKind.values();
  private static final ItemStatus[] STATUSES = ItemStatus.values();

  /**
   * The items of a body. A store that came with a clone may have a valid checksum over anything,
   * and when an item is read it is too late to refuse the body, so a bad one gives way to a notice.
   */
  private static final class StoredItems implements Slot.Source {
    private final byte[] body;
    private final int[] offsets;
    private final int end;
    private final int[] states;

    StoredItems(byte[] body, int[] offsets, int end, int[] states) {
      this.body = body;
      this.offsets = offsets;
      this.end = end;
      this.states = states;
    }

    @Override
    public Item itemAt(int place) {
      int to = place + 1 < offsets.length ? offsets[place + 1] : end;
      try {
        Item item = item(new Wire.In(Arrays.copyOfRange(body, offsets[place], to), 0));
        return isSound(item, states[place]) ? item : notice(place);
      } catch (IndexOutOfBoundsException | ArithmeticException | DateTimeException e) {
        return notice(place);
      }
    }

    private static boolean isSound(Item item, int state) {
      for (Change change : item.history()) {
        if (change.action().isEmpty()) {
          return false;
        }
      }
      return stateOf(item) == state && !item.history().isEmpty();
    }

    private Item notice(int place) {
      String id = "damaged-" + (place + 1);
      return Item.builder()
          .shortId(id)
          .eventId(id)
          .kind(KINDS[states[place] >> 8])
          .status(STATUSES[states[place] & 0xff])
          .text("This item is damaged in the snapshot. Run `wake rebuild-active-state`.")
          .origin(Origin.of("unknown"))
          .createdAt(Instant.EPOCH)
          .addHistory(new Change(id, Instant.EPOCH, "unknown", "logged", ""))
          .build();
    }
  }

  private Snapshots() {}

  public static byte[] encode(ProjectStatus status) {
    Wire.Out out = new Wire.Out();
    List<Item> items = status.items();
    int[] offsets = new int[items.size()];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = out.size();
      write(items.get(i), out);
    }
    int rest = out.size();
    out.small(items.size());
    IntStream.of(offsets).forEach(out::small);
    items.forEach(item -> out.small(stateOf(item)));
    items.forEach(item -> out.small(ItemList.eventHash(item)));
    items.forEach(item -> out.small(ItemList.shortIdHash(item)));
    out.small(status.recentActivity().size());
    status.recentActivity().forEach(activity -> write(activity, out));
    out.small(status.sessions().size());
    status.sessions().forEach(session -> write(session, out));
    EpisodeWire.write(status.episodes(), out);
    return out.number(status.eventCount()).number(status.unknownEventCount()).small(rest).sealed();
  }

  /** The status, unless the body is damaged. */
  public static Optional<ProjectStatus> decode(byte[] body) {
    try {
      return Wire.isSealed(body) ? Optional.of(status(body)) : Optional.empty();
    } catch (IndexOutOfBoundsException | ArithmeticException | DateTimeException e) {
      return Optional.empty();
    }
  }

  private static ProjectStatus status(byte[] body) {
    int rest = new Wire.In(body, body.length - TRAILER_BYTES).small();
    Wire.In in = new Wire.In(body, rest);
    int[] offsets = in.smalls(in.small());
    int[] states = in.smalls(offsets.length);
    Slot.Source source = new StoredItems(body, offsets, rest, states);
    Slot[] slots = new Slot[offsets.length];
    for (int i = 0; i < slots.length; i++) {
      if (offsets[i] <= (i == 0 ? -1 : offsets[i - 1]) || offsets[i] >= rest) {
        throw new IndexOutOfBoundsException(offsets[i]);
      }
      slots[i] = Slot.unread(KINDS[states[i] >> 8], STATUSES[states[i] & 0xff], source, i);
    }
    ItemList items = ItemList.of(slots, in.smalls(slots.length), in.smalls(slots.length));
    List<Activity> activity = new ArrayList<>();
    for (int left = in.small(); left > 0; left--) {
      activity.add(activity(in));
    }
    List<Session> sessions = new ArrayList<>();
    for (int left = in.small(); left > 0; left--) {
      sessions.add(session(in));
    }
    return ProjectStatus.builder()
        .items(items)
        .recentActivity(activity)
        .sessions(sessions)
        .episodes(EpisodeWire.read(in))
        .eventCount(in.number())
        .unknownEventCount(in.number())
        .build();
  }

  private static int stateOf(Item item) {
    return (item.kind().ordinal() << 8) | item.status().ordinal();
  }

  private static void write(Item item, Wire.Out out) {
    write(item.origin(), out)
        .text(item.id())
        .text(item.shortId())
        .text(item.eventId())
        .small(item.kind().ordinal())
        .small(item.status().ordinal())
        .text(item.text())
        .text(item.scope())
        .time(item.createdAt())
        .text(item.supersedes())
        .text(item.supersededBy());
    out.small(item.details().size());
    item.details().forEach((name, value) -> out.text(name).text(value));
    out.small(item.lists().size());
    item.lists().forEach((name, values) -> out.text(name).texts(values));
    out.small(item.history().size());
    for (Change change : item.history()) {
      out.text(change.eventId())
          .time(change.time())
          .text(change.provider())
          .text(change.action())
          .text(change.note());
    }
  }

  private static Item item(Wire.In in) {
    Item.Builder item =
        Item.builder()
            .origin(origin(in))
            .id(in.text())
            .shortId(in.text())
            .eventId(in.text())
            .kind(KINDS[in.small()])
            .status(STATUSES[in.small()])
            .text(in.text())
            .scope(in.text())
            .createdAt(in.time())
            .supersedes(in.optionalText())
            .supersededBy(in.optionalText());
    for (int left = in.small(); left > 0; left--) {
      item.putDetails(in.text(), in.text());
    }
    for (int left = in.small(); left > 0; left--) {
      item.putLists(in.text(), in.texts());
    }
    for (int left = in.small(); left > 0; left--) {
      item.addHistory(new Change(in.text(), in.time(), in.text(), in.text(), in.text()));
    }
    return item.build();
  }

  private static void write(Activity activity, Wire.Out out) {
    write(activity.origin(), out)
        .text(activity.action())
        .text(activity.target())
        .small(activity.signal().ordinal())
        .small(activity.outcome().ordinal())
        .text(activity.error())
        .text(activity.folder())
        .small(activity.count())
        .time(activity.time());
  }

  private static Activity activity(Wire.In in) {
    return Activity.builder()
        .origin(origin(in))
        .action(in.text())
        .target(in.text())
        .signal(Signal.values()[in.small()])
        .outcome(ToolCall.Outcome.values()[in.small()])
        .error(in.optionalText())
        .folder(in.optionalText())
        .count(in.small())
        .time(in.time())
        .build();
  }

  private static void write(Session session, Wire.Out out) {
    write(session.origin(), out)
        .text(session.id())
        .time(session.startedAt())
        .time(session.lastEventAt())
        .text(session.lastEventId())
        .small(session.open() ? 1 : 0)
        .small(session.anonymous() ? 1 : 0)
        .number(session.events())
        .number(session.smartEvents())
        .texts(session.told());
  }

  private static Session session(Wire.In in) {
    return Session.builder()
        .origin(origin(in))
        .id(in.text())
        .startedAt(in.time())
        .lastEventAt(in.time())
        .lastEventId(in.text())
        .open(in.small() == 1)
        .anonymous(in.small() == 1)
        .events(in.number())
        .smartEvents(in.number())
        .told(in.texts())
        .build();
  }

  static Wire.Out write(Origin origin, Wire.Out out) {
    return out.text(origin.provider())
        .text(origin.author())
        .text(origin.session())
        .text(origin.agent())
        .text(origin.branch())
        .text(origin.worktree());
  }

  static Origin origin(Wire.In in) {
    return Origin.builder()
        .provider(in.text())
        .author(in.optionalText())
        .session(in.optionalText())
        .agent(in.optionalText())
        .branch(in.optionalText())
        .worktree(in.optionalText())
        .build();
  }
}
