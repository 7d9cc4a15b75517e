/** Reads request paths, patterns and HTTP methods. Not API. */
@NullMarked
package dev.authz.core.path.internal;

import org.jspecify.annotations.NullMarked;
