/** Resolves the names and types of an expression at load. Not API. */
@NullMarked
package dev.authz.core.expression.internal.check;

import org.jspecify.annotations.NullMarked;
