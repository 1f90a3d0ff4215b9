/** What search indexes, and how any text becomes a query. */
@NullMarked
package dev.wake.internal.search;

import org.jspecify.annotations.NullMarked;
