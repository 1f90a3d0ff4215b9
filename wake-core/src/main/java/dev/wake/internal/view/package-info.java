/** What every front end prints, so that they all agree. */
@NullMarked
package dev.wake.internal.view;

import org.jspecify.annotations.NullMarked;
