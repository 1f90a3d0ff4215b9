/**
 * The resident JVM that runs commands for the launcher, so that no JVM starts on a hook's path.
 * {@code adr/0005-the-bridge.md} has the protocol and its safety rules.
 */
@NullMarked
package dev.wake.hooks.bridge;

import org.jspecify.annotations.NullMarked;
