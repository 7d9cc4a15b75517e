/** Builds the engine from an application's settings and beans, and checks it at start-up. Not API: it may change in any release. */
@NullMarked
package dev.authz.boot.internal;

import org.jspecify.annotations.NullMarked;
