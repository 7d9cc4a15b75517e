/** Lets Spring Security sign callers in and answer denials, while authz decides. Not API. */
@NullMarked
package dev.authz.boot.security.internal;

import org.jspecify.annotations.NullMarked;
