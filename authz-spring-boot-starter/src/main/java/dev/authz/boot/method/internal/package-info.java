/** Enforces annotations on the methods of beans, and carries the caller to other threads. Not API: it may change in any release. */
@NullMarked
package dev.authz.boot.method.internal;

import org.jspecify.annotations.NullMarked;
