/** Reading decision records and rule files. */
@NullMarked
package dev.wake.internal.learn;

import org.jspecify.annotations.NullMarked;
