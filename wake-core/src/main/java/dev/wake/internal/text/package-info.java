/** Unicode-safe text, times and JSON. Nothing here touches a file or a clock. */
@NullMarked
package dev.wake.internal.text;

import org.jspecify.annotations.NullMarked;
