/** Maps MCP onto the facade. It is not public API. */
@NullMarked
package dev.wake.mcp;

import org.jspecify.annotations.NullMarked;
