/** Reading and writing files as wake needs it: private, atomic, in any common encoding. */
@NullMarked
package dev.wake.internal.file;

import org.jspecify.annotations.NullMarked;
