package dev.wake.item;

import java.time.Instant;

/**
 * One step in an item's history.
 *
 * @param action such as {@code logged}, {@code started}, {@code completed} or {@code superseded}
 * @param note a completed task's outcome, or a renamed one's former text; else empty
 */
public record Change(String eventId, Instant time, String provider, String action, String note) {}
