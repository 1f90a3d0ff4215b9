package dev.wake.web.internal;

import dev.wake.error.WakeException;
import dev.wake.internal.text.Text;
import dev.wake.internal.text.Times;
import io.javalin.http.Context;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;

/** A request's parameters. One that is missing is empty. */
record Query(Context request) {
  String text(String name) {
    return Optional.ofNullable(request.queryParam(name)).orElse("").strip();
  }

  int number(String name, int usual, int least, int most) {
    String text = text(name);
    if (text.isEmpty()) {
      return usual;
    }
    if (!text.matches("[0-9]{1,9}")
        || Integer.parseInt(text) < least
        || Integer.parseInt(text) > most) {
      throw WakeException.badInput(
          Text.quoted(text) + " does not suit " + name + ".",
          "Give a number from " + least + " to " + most + ".");
    }
    return Integer.parseInt(text);
  }

  Optional<Instant> from(String name) {
    return given(name).map(time -> Times.from(time, Instant.now()));
  }

  Optional<Instant> through(String name) {
    return given(name).map(time -> Times.through(time, Instant.now()));
  }

  Optional<String> given(String name) {
    return Optional.of(text(name)).filter(text -> !text.isEmpty());
  }

  /** A browser may know a zone that this JVM does not. */
  ZoneId zone() {
    try {
      return ZoneId.of(text("zone"));
    } catch (DateTimeException e) {
      return ZoneOffset.UTC;
    }
  }
}
