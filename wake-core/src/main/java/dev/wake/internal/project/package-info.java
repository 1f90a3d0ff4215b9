/** Where a project is, and where its files live. */
@NullMarked
package dev.wake.internal.project;

import org.jspecify.annotations.NullMarked;
