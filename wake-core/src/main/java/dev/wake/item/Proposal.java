package dev.wake.item;

/**
 * An entry that was found automatically, and that no one has confirmed.
 *
 * @param source where it was found, such as a file or a session. It outlasts {@code forget}, so it
 *     names the place and does not quote it.
 */
public record Proposal(Entry entry, String source) {}
