/** Finds which annotations govern each method, and compiles them. Not API. */
@NullMarked
package dev.authz.core.method.internal;

import org.jspecify.annotations.NullMarked;
