/** One adapter for each agent client: its payloads, its replies and its settings files. */
@NullMarked
package dev.wake.hooks.client;

import org.jspecify.annotations.NullMarked;
