package dev.wake.internal.ledger;

import dev.wake.episode.Episode;
import dev.wake.event.Message;
import dev.wake.event.ToolCall;
import dev.wake.internal.episode.Account;
import dev.wake.internal.episode.Checks;
import dev.wake.internal.episode.Course;
import dev.wake.internal.episode.Quote;
import dev.wake.internal.episode.Talk;
import dev.wake.internal.episode.Work;
import dev.wake.internal.fact.Action;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Episodes as the bytes of a snapshot. */
@SuppressWarnings("EnumOrdinal")
final class EpisodeWire {
  /**
   * An episode's parts, unread. It is too late by then to refuse a forged snapshot, so bad ones are
   * empty.
   */
  private record Stored(ByteBuffer bytes) implements Supplier<Account.Parts> {
    @Override
    public Account.Parts get() {
      try {
        byte[] own = new byte[bytes.remaining()];
        bytes.get(bytes.position(), own);
        Wire.In in = new Wire.In(own, 0);
        return new Account.Parts(talk(in), work(in));
      } catch (IndexOutOfBoundsException | ArithmeticException | DateTimeException e) {
        return Account.Parts.NONE;
      }
    }
  }

  private EpisodeWire() {}

  static void write(List<Episode> episodes, Wire.Out out) {
    each(
        Account.of(episodes),
        out,
        account -> {
          Course course = account.course();
          Snapshots.write(course.origin(), out.text(account.id()))
              .time(course.startedAt())
              .time(course.lastActiveAt())
              .time(course.promptedAt())
              .time(course.calledAt())
              .flag(course.midTurn())
              .flag(course.settled())
              .small(course.state().ordinal())
              .small(course.calls())
              .number(account.lessons());
          if (account.source() instanceof Stored stored) {
            out.part(stored.bytes());
          } else {
            Wire.Out own = new Wire.Out();
            write(account.talk(), own);
            write(account.work(), own);
            out.part(own.written());
          }
        });
  }

  static List<Episode> read(Wire.In in) {
    return list(
        in,
        () ->
            new Account(
                in.text(),
                new Course(
                    Snapshots.origin(in),
                    in.time(),
                    in.time(),
                    in.time(),
                    in.time(),
                    in.flag(),
                    in.flag(),
                    Episode.State.values()[in.small()],
                    in.small()),
                in.number(),
                new Stored(in.part())));
  }

  private static void write(Talk talk, Wire.Out out) {
    each(talk.asked(), out, quote -> write(quote, out));
    // One answer is often of several sorts.
    List<Quote> distinct = talk.told().values().stream().distinct().toList();
    each(distinct, out, quote -> write(quote, out));
    for (Talk.Sort sort : Talk.Sort.values()) {
      out.small(talk.told(sort).map(distinct::indexOf).orElse(-1));
    }
  }

  private static Talk talk(Wire.In in) {
    List<Quote> asked = list(in, () -> quote(in));
    List<Quote> distinct = list(in, () -> quote(in));
    Map<Talk.Sort, Quote> told = new EnumMap<>(Talk.Sort.class);
    for (Talk.Sort sort : Talk.Sort.values()) {
      int place = in.small();
      if (place >= 0) {
        told.put(sort, distinct.get(place));
      }
    }
    return new Talk(asked, told);
  }

  private static void write(Quote quote, Wire.Out out) {
    out.small(quote.kind().ordinal())
        .text(quote.text())
        .text(quote.about())
        .time(quote.time())
        .flag(quote.corrects())
        .texts(quote.files());
  }

  private static Quote quote(Wire.In in) {
    return new Quote(
        Message.Kind.values()[in.small()], in.text(), in.text(), in.time(), in.flag(), in.texts());
  }

  private static void write(Work work, Wire.Out out) {
    each(
        work.edited(),
        out,
        file ->
            out.text(file.path())
                .small(file.edits())
                .time(file.time())
                .flag(file.committed())
                .flag(file.removed()));
    out.texts(work.read()).texts(work.staged());
    each(work.checks(), out, run -> write(run, out));
    each(work.breaks(), out, broken -> write(broken.run(), out.text(broken.path())));
    each(work.commits(), out, commit -> out.text(commit.hash()).text(commit.subject()));
    out.texts(work.pullRequests());
  }

  private static Work work(Wire.In in) {
    return new Work(
        list(in, () -> new Work.Edited(in.text(), in.small(), in.time(), in.flag(), in.flag())),
        in.texts(),
        in.texts(),
        list(in, () -> run(in)),
        list(in, () -> new Work.Break(in.text(), run(in))),
        list(in, () -> new Episode.Commit(in.text(), in.text())),
        in.texts());
  }

  private static void write(Checks.Run run, Wire.Out out) {
    out.text(run.command())
        .small(run.action().ordinal())
        .small(run.outcome().ordinal())
        .text(run.output())
        .time(run.time());
  }

  private static Checks.Run run(Wire.In in) {
    return new Checks.Run(
        in.text(),
        Action.values()[in.small()],
        ToolCall.Outcome.values()[in.small()],
        in.text(),
        in.time());
  }

  private static <T> void each(List<T> values, Wire.Out out, Consumer<T> write) {
    out.small(values.size());
    values.forEach(write);
  }

  private static <T> List<T> list(Wire.In in, Supplier<T> read) {
    List<T> values = new ArrayList<>();
    for (int left = in.small(); left > 0; left--) {
      values.add(read.get());
    }
    return List.copyOf(values);
  }
}
