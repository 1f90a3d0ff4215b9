/** Settings, layered from defaults, the user's file, the project's file and the environment. */
@NullMarked
package dev.wake.internal.settings;

import org.jspecify.annotations.NullMarked;
