package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells whose lines a Codex rollout holds. A fork starts with its own header, then its ancestors'
 * headers and lines, all stamped with the time of the fork, and nothing marks where those end. But
 * the id of a thread or a turn holds the time when it began. In releases whose turns have no such
 * id, the copy ends at the first pause.
 */
final class Lineage {
  private static final long PAUSE_MILLIS = 2_000;
  private static final int MAX_ANCESTORS = 200;
  private static final Pattern TIMED_ID =
      Pattern.compile("(\\p{XDigit}{8})-(\\p{XDigit}{4})-7\\p{XDigit}{3}-[\\p{XDigit}-]{17}");
  private static final Pattern FORK =
      Pattern.compile("\"forked_from_id\" ?: ?\"|\\n[^\\n]{0,100}\"type\" ?: ?\"session_meta\"");
  private static final Pattern TIME = Pattern.compile("\"timestamp\" ?: ?\"([^\"]{1,40})\"");

  /** The parent first. */
  private final List<String> ancestors = new ArrayList<>();

  private String own = "";
  private long lastWritten;
  private boolean copying;
  private boolean ended;
  private Optional<Long> turnBegan = Optional.empty();

  /** When the rollout that starts like this was forked, as text that sorts; else empty. */
  static String forkedAt(String head) {
    Matcher time = TIME.matcher(head);
    return head.contains("\"session_meta\"") && FORK.matcher(head).find() && time.find()
        ? time.group(1)
        : "";
  }

  /** Takes the next line. {@code header} says whether {@code body} is one. */
  void read(JsonNode line, JsonNode body, boolean header) {
    if (ended || (!header && ancestors.isEmpty())) {
      return;
    }
    long written = millis(line.path("timestamp").asText()).orElse(lastWritten);
    boolean paused = written - lastWritten > PAUSE_MILLIS;
    lastWritten = Math.max(lastWritten, written);
    if (header) {
      introduce(body);
      return;
    }
    Optional<Long> born = timeIn(own);
    Optional<Long> turn =
        Json.text(body, "turn_id").flatMap(Lineage::timeIn).filter(any -> born.isPresent());
    if (turn.isPresent()) {
      turnBegan = turn;
      copying = turn.get() < born.orElseThrow();
      ended = !copying;
    } else if (paused && turnBegan.isEmpty()) {
      ended = true;
    }
  }

  private void introduce(JsonNode meta) {
    String id = Json.text(meta, "id").orElse("");
    if (own.isEmpty()) {
      own = id;
      // Some forks only refer to their parent's file, so this alone shows no copy.
      Json.text(meta, "forked_from_id").ifPresent(ancestors::add);
    } else if (!id.isEmpty() && !id.equals(own)) {
      copying = true;
      if (!ancestors.contains(id) && ancestors.size() < MAX_ANCESTORS) {
        ancestors.add(id);
      }
    }
  }

  boolean isCopying() {
    return copying && !ended;
  }

  /** The ancestor whose turn is being copied. Where no id tells, {@code saidIt} may. */
  String author(Predicate<String> saidIt) {
    return ancestors.stream()
        .filter(
            id ->
                turnBegan
                    .flatMap(turn -> timeIn(id).map(born -> born <= turn))
                    .orElseGet(() -> saidIt.test(id)))
        .findFirst()
        .orElse(ancestors.get(ancestors.size() - 1));
  }

  private static Optional<Long> timeIn(String id) {
    Matcher parts = TIMED_ID.matcher(id);
    return parts.matches()
        ? Optional.of(Long.parseLong(parts.group(1) + parts.group(2), 16))
        : Optional.empty();
  }

  private static Optional<Long> millis(String time) {
    try {
      return Optional.of(Times.parse(time)).map(Instant::toEpochMilli);
    } catch (DateTimeException | ArithmeticException e) {
      return Optional.empty();
    }
  }
}
