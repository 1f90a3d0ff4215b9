/** Finds what keeps wake from working on a machine. */
@NullMarked
package dev.wake.hooks.doctor;

import org.jspecify.annotations.NullMarked;
