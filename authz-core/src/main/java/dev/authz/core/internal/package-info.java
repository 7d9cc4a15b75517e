/** Small helpers that every part of the engine shares. Not API: it may change in any release. */
@NullMarked
package dev.authz.core.internal;

import org.jspecify.annotations.NullMarked;
