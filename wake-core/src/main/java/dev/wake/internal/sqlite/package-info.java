/** The SQLite store. */
@NullMarked
package dev.wake.internal.sqlite;

import org.jspecify.annotations.NullMarked;
