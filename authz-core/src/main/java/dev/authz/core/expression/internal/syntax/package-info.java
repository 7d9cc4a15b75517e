/** Parses expressions, and knows the built-in functions. Not API. */
@NullMarked
package dev.authz.core.expression.internal.syntax;

import org.jspecify.annotations.NullMarked;
