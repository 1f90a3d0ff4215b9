package dev.wake.hooks.transcript;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.event.PastEvent;
import dev.wake.event.ToolCall;
import dev.wake.hooks.client.Anchor;
import dev.wake.hooks.client.Client;
import dev.wake.hooks.client.Dialogues;
import dev.wake.hooks.client.HookEvent;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Times;
import dev.wake.internal.text.Typed;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** What the formats share while they read one file: where it is, and what waits for its end. */
final class Replay {
  private static final int MAX_OPEN_CALLS = 200;
  private static final long MAX_OPEN_CHARACTERS = 8 << 20;
  private static final Pattern DRIVE = Pattern.compile("[A-Za-z]:[\\\\/]");
  private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

  /** A call without a result so far, as the payload that the client's hook would get. */
  private record OpenCall(ObjectNode payload, Instant time, Origin origin, int size) {}

  private final Client client;
  private final Path root;
  private final Consumer<PastEvent> out;
  private final Tally tally;
  private final Set<String> callIds = new HashSet<>();
  private final Map<String, OpenCall> open = new LinkedHashMap<>();

  /** Each agent's latest text, which is its turn's answer unless a call follows. */
  private final Map<String, PastEvent> answers = new LinkedHashMap<>();

  /** The text that a call followed, which is the agent's last unless an answer comes. */
  private final Map<String, PastEvent> remarks = new LinkedHashMap<>();

  private Origin origin;
  private Instant time;
  private String startFolder = "";
  private String folder = "";
  private long lines;
  private int lineSize;
  private long openSize;

  /** The session and the time hold until a line states its own. */
  Replay(
      Client client,
      Path root,
      String session,
      Instant time,
      Consumer<PastEvent> out,
      Tally tally) {
    this.client = client;
    this.root = root;
    this.origin = Origin.builder().provider(client.name()).session(session).build();
    this.time = time;
    this.out = out;
    this.tally = tally;
  }

  void nextLine(int size) {
    lines++;
    lineSize = size;
  }

  void at(JsonNode stated) {
    try {
      long number = stated.asLong();
      Instant read =
          stated.isNumber()
              ? Instant.ofEpochMilli(number < 100_000_000_000L ? number * 1000 : number)
              : Times.parse(stated.asText().toUpperCase(Locale.ROOT));
      time = read.isAfter(Instant.EPOCH) && read.isBefore(LATEST) ? read : time;
    } catch (DateTimeException e) {
      // The line has the time of the one before it.
    }
  }

  void session(Optional<String> session, Optional<String> agent) {
    origin =
        Origin.builder().from(origin).session(session.or(origin::session)).agent(agent).build();
  }

  void countSession(String id) {
    tally.sessions.add(id);
  }

  void branch(Optional<String> branch) {
    branch.ifPresent(name -> origin = Origin.builder().from(origin).branch(name).build());
  }

  void folder(Optional<String> stated) {
    folder = stated.map(Replay::unix).orElse(folder);
    startFolder = startFolder.isEmpty() ? folder : startFolder;
  }

  /** A subagent's prompt is another agent's, so it only ends the turn. */
  void prompt(Optional<String> key, String text) {
    if (!text.isEmpty()) {
      endTurn();
      emitRemark(speaker());
      if (origin.agent().isEmpty()) {
        emit(message(key, true, text));
      }
    }
  }

  /** The agent said something, in place of what it had said since its last call. */
  void said(Optional<String> key, String text) {
    if (!text.isBlank() && !Typed.isBriefing(text)) {
      answers.put(speaker(), message(key, false, text));
      remarks.remove(speaker());
    }
  }

  String lastSaid() {
    PastEvent answer = answers.get(speaker());
    return answer == null ? "" : answer.text();
  }

  void unsay() {
    PastEvent said = answers.remove(speaker());
    if (said != null && origin.agent().isEmpty()) {
      remarks.put(speaker(), said);
    }
  }

  /** What the client kept of the session at a compaction. */
  void summary(Optional<String> key, String text) {
    for (Message summary : Dialogues.summary(text)) {
      emit(new PastEvent(key.orElseGet(this::place), time, origin, startFolder, summary));
    }
  }

  /** The same where the model's last text was that summary, and no answer. */
  void compacted(String summary) {
    answers.remove(speaker());
    summary(Optional.empty(), summary);
  }

  private void emitRemark(String speaker) {
    PastEvent said = remarks.remove(speaker);
    if (said != null) {
      emit(
          new PastEvent(
              said.key() + " remark",
              said.time(),
              said.origin(),
              startFolder,
              Message.of(Message.Kind.REMARK, said.text())));
    }
  }

  void endTurn() {
    Optional.ofNullable(answers.remove(speaker())).ifPresent(this::emit);
  }

  /** Opens a call that the model made, unless the file has told of it before. Returns its id. */
  String call(Optional<String> statedId, String tool, JsonNode input) {
    String id = statedId.orElseGet(() -> place() + "." + callIds.size());
    tally.toolCalls += begin(id, tool, input) ? 1 : 0;
    return id;
  }

  /** A call that the model's provider ran itself. */
  void hostedCall(Optional<String> statedId, String tool, JsonNode input) {
    String id = statedId.orElseGet(() -> place() + "." + callIds.size());
    tally.hostedCalls += begin(id, tool, input) ? 1 : 0;
    end(id, payload -> {});
  }

  /** Opens a call without counting it, and says whether it is new. */
  boolean begin(String id, String tool, JsonNode input) {
    if (!callIds.add(id)) {
      return false;
    }
    unsay();
    ObjectNode payload =
        Json.object()
            .put("hook_event_name", "PostToolUse")
            .put("tool_name", tool.isBlank() ? "unknown" : tool)
            .put("tool_use_id", id)
            .set("tool_input", input);
    // Codex's adapter looks the outcome up in the transcript if there is none.
    payload.putObject("completed_item");
    open.put(id, new OpenCall(payload, time, origin, lineSize));
    openSize += lineSize;
    while (open.size() > MAX_OPEN_CALLS || (openSize > MAX_OPEN_CHARACTERS && open.size() > 1)) {
      abandon(open.keySet().iterator().next());
    }
    return true;
  }

  /** Ends an open call. {@code result} adds to the payload what a hook would be told of it. */
  void end(String id, Consumer<ObjectNode> result) {
    end(id, result, Optional.empty());
  }

  void end(String id, Consumer<ObjectNode> result, Optional<ToolCall.Outcome> outcome) {
    take(id)
        .ifPresent(
            opened -> {
              result.accept(opened.payload());
              HookEvent told = client.read(opened.payload(), anchor());
              ToolCall read = told.call().orElseThrow();
              ToolCall.Builder call =
                  ToolCall.builder()
                      .from(read)
                      .files(read.files().stream().map(Replay::unix).toList())
                      .removedFiles(read.removedFiles().stream().map(Replay::unix).toList());
              outcome.ifPresent(call::outcome);
              if (outcome.isPresent() && read.output().isEmpty()) {
                call.output(opened.payload().path("tool_response").asText(""));
              }
              emit(
                  new PastEvent(
                      id,
                      opened.time(),
                      opened.origin(),
                      startFolder,
                      false,
                      "",
                      Optional.of(call.build())));
              for (Message said : told.said()) {
                emit(new PastEvent(id + said.about(), time, opened.origin(), startFolder, said));
              }
            });
  }

  /** Ends a call of which the file does not say how it went. */
  void abandon(String id) {
    end(id, payload -> {}, Optional.of(ToolCall.Outcome.UNKNOWN));
  }

  /** Leaves out a call that others stand for. */
  void drop(String id) {
    Optional<OpenCall> unused = take(id);
  }

  String toolOf(String id) {
    OpenCall call = open.get(id);
    return call == null ? "" : call.payload().path("tool_name").asText();
  }

  void finish() {
    List.copyOf(open.keySet()).forEach(this::abandon);
    answers.values().forEach(this::emit);
    List.copyOf(remarks.keySet()).forEach(this::emitRemark);
  }

  private void emit(PastEvent event) {
    if (tally.sessions.isEmpty()) {
      event.origin().session().ifPresent(this::countSession);
    }
    out.accept(event);
  }

  private Optional<OpenCall> take(String id) {
    Optional<OpenCall> call = Optional.ofNullable(open.remove(id));
    openSize -= call.map(OpenCall::size).orElse(0);
    return call;
  }

  private Anchor anchor() {
    try {
      return new Anchor(root, root.resolve(folder), Optional.empty());
    } catch (InvalidPathException e) {
      return new Anchor(root, root, Optional.empty());
    }
  }

  private PastEvent message(Optional<String> key, boolean fromUser, String text) {
    return new PastEvent(
        key.orElseGet(this::place), time, origin, startFolder, fromUser, text, Optional.empty());
  }

  private String speaker() {
    return origin.session().orElse("") + "/" + origin.agent().orElse("");
  }

  private String place() {
    return speaker() + ":" + lines;
  }

  /** A path from Windows, spelled so that it can be taken apart here. */
  private static String unix(String path) {
    return DRIVE.matcher(path).lookingAt()
        ? "/" + Character.toUpperCase(path.charAt(0)) + path.substring(1).replace('\\', '/')
        : path;
  }
}
