/**
 * Turns a status into Markdown and JSON. Renderers see only the status, never the store, and the
 * same input gives the same bytes.
 */
@NullMarked
package dev.wake.render;

import org.jspecify.annotations.NullMarked;
