/** Reads request paths and patterns, and compiles rules into an index. Not API: it may change in any release. */
@NullMarked
package dev.authz.core.web.internal;

import org.jspecify.annotations.NullMarked;
