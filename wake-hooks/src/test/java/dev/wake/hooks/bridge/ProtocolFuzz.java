package dev.wake.hooks.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wake.hooks.Invocation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Any bytes are either refused or read as a request that can be sent again unchanged. */
public final class ProtocolFuzz {
  static final Address ADDRESS = new Address(1, "knock", "greeting", "key", 0, 0, 0);

  private ProtocolFuzz() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    read(bytes)
        .ifPresent(
            call -> {
              byte[] input = call.input().readAllBytes();
              Protocol.Call again = read(spoken(call.request(), input)).orElseThrow();
              if (!new String(bytes, UTF_8).matches("(?s)knock [^\n]+\nkey\0.*")
                  || !call.request().folder().isAbsolute()
                  || !again.request().equals(call.request())
                  || !Arrays.equals(again.input().readAllBytes(), input)) {
                throw new AssertionError("Misread: " + call.request());
              }
            });
  }

  /** What the bridge makes of all that a launcher says. */
  static Optional<Protocol.Call> read(byte[] bytes) {
    Protocol protocol = new Protocol(new ByteArrayInputStream(bytes));
    try {
      long unused = protocol.readKnock(ADDRESS);
      return Optional.of(protocol.readCall(ADDRESS));
    } catch (IOException refusal) {
      return Optional.empty();
    }
  }

  /** What the launcher says for a request. */
  static byte[] spoken(Invocation.Request request, byte[] input) {
    List<String> fields = new ArrayList<>();
    fields.add("knock 0\nkey");
    fields.add(request.key().orElseThrow());
    fields.add(request.folder().toString());
    fields.add(Integer.toString(request.arguments().size()));
    fields.addAll(request.arguments());
    fields.add(Integer.toString(request.environment().size()));
    request.environment().forEach((name, value) -> fields.add(name + "=" + value));
    fields.add(input.length + "\0");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(String.join("\0", fields).getBytes(UTF_8));
    bytes.writeBytes(input);
    bytes.write(0);
    return bytes.toByteArray();
  }
}
