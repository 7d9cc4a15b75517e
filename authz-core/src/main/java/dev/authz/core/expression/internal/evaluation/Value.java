package dev.authz.core.expression.internal.evaluation;

import org.jspecify.annotations.Nullable;

/** A part of an expression that gives any value. */
@FunctionalInterface
interface Value {
    @Nullable
    Object in(SpelContext context);
}
