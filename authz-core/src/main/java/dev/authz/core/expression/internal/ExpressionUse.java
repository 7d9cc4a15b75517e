package dev.authz.core.expression.internal;

/** Where an expression stands, which settles what it may use. */
public enum ExpressionUse {
    /** A URL rule. Rules are data, and run in a sandbox. */
    RULE,
    /** An annotation that is checked before the call. */
    BEFORE_CALL,
    /** An annotation that is checked after the call, and sees {@code returnObject}. */
    AFTER_CALL
}
