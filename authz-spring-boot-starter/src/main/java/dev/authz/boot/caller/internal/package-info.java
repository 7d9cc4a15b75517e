/** Carries the caller to other threads. Not API. */
@NullMarked
package dev.authz.boot.caller.internal;

import org.jspecify.annotations.NullMarked;
