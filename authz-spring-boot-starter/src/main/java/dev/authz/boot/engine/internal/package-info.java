/** Builds the engine from an application's settings and beans, and runs the checks of start-up. Not API. */
@NullMarked
package dev.authz.boot.engine.internal;

import org.jspecify.annotations.NullMarked;
