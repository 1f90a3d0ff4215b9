package dev.wake.render;

import dev.wake.event.Origin;
import dev.wake.internal.ValueStyle;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.immutables.value.Value;

/** Who a briefing is for, and what is known beside the status. */
@Value.Immutable
@ValueStyle
public interface Viewpoint {
  /** What every client passes to its model whole, in UTF-8 bytes. */
  int DEFAULT_BUDGET = 10_000;

  /** What the headings and counts of a briefing can take, with a little room for items. */
  int MIN_BUDGET = 2_000;

  /** The reader's session, branch and worktree. */
  @Value.Default
  default Origin reader() {
    return Origin.of(Origin.HUMAN);
  }

  @Value.Default
  default int budget() {
    return DEFAULT_BUDGET;
  }

  /** The folder that the reader works in, from the project's root; empty in the root itself. */
  Optional<String> folder();

  /** When the reader's checkout last got a commit. */
  Optional<Instant> lastCommitAt();

  /** The store's format version. */
  OptionalInt schemaVersion();

  /** The clients for which the project registers wake's MCP server. */
  List<String> mcpClients();

  /** What went wrong lately, oldest first. */
  List<String> problems();

  /**
   * The files that rules were imported from and that the reader has loaded by itself. Without it,
   * those that have the name of the reader's own instruction file are taken to be.
   */
  Optional<Set<String>> loadedFiles();

  static Builder builder() {
    return new Builder();
  }

  /** Builds a {@link Viewpoint}. */
  final class Builder extends ImmutableViewpoint.Builder {
    Builder() {}
  }
}
