package dev.wake.hooks.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.event.Origin;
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

  /** What the user must still approve in it after {@code init}. */
  String approvals();
}
