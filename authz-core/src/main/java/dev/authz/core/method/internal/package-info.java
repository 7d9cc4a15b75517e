/** Finds which annotations govern each method, and compiles them. Not API: it may change in any release. */
@NullMarked
package dev.authz.core.method.internal;

import org.jspecify.annotations.NullMarked;
