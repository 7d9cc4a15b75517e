/** Lowers an expression to plain predicates, and has SpEL evaluate the rest. Not API. */
@NullMarked
package dev.authz.core.expression.internal.evaluation;

import org.jspecify.annotations.NullMarked;
