package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.error.WakeException;
import dev.wake.event.Message;
import dev.wake.event.Origin;
import dev.wake.hooks.doctor.Finding;
import dev.wake.hooks.wiring.FileEdit;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An agent client. Adding one takes an implementation, and a place in {@link Clients}. */
public interface Client {
  /** Its name as a provider, on the command line and on {@code PATH}. */
  String name();

  /** Its name in a sentence. */
  String title();

  /** Raises a {@link WakeException} if the payload lacks what its event needs. */
  HookEvent read(JsonNode payload, Anchor anchor);

  /** The reply that hands text to the model. */
  String inject(HookEvent event, String context);

  /** The reply that keeps a tool from running, and tells the model why. */
  default String deny(String reason) {
    return CommonHooks.deny(reason);
  }

  /**
   * Whether text from a hook before a tool reaches the model. If not, it is given after the tool.
   */
  default boolean hearsBeforeTools() {
    return true;
  }

  /** Whether a resumed conversation still holds the briefing that it was given. */
  default boolean keepsContextOnResume() {
    return true;
  }

  /**
   * For a client that does not announce compactions: a mark of the session's last one, if it has
   * had any.
   */
  default Optional<String> lastCompaction(JsonNode payload) {
    return Optional.empty();
  }

  /** What a session's transcript holds near its end, and no hook is told. */
  default List<Message> unreported(Path transcript, String session) {
    return List.of();
  }

  /** Where it would keep the transcript of a session that started in a folder. */
  default Optional<Path> transcript(String session, Path folder, Map<String, String> environment) {
    return Optional.empty();
  }

  /**
   * What keeps it from running wake's hooks in a project where they are wired or come with the
   * plugin, each with its fix.
   */
  List<Finding> obstacles(Path root, Map<String, String> environment);

  /**
   * The variable in which its hooks get the folder that the session started in, if there is one.
   */
  Optional<String> projectVariable();

  /** The caller, if these are the variables of one of its hooks, shells or servers. */
  Optional<Origin> callerOf(Map<String, String> environment);

  /** What {@code init} adds to a project. */
  List<FileEdit> wiring();

  /** Whether a project registers wake's MCP server for it. */
  boolean hasMcp(Path root);

  /** Whether wake's plugin is enabled in it, for a project. */
  default boolean hasPlugin(Path root, Map<String, String> environment) {
    return false;
  }

  /** What the user must still approve in it after {@code init}. */
  String approvals();
}
