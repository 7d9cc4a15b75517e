package dev.authz.core.expression.internal;

/** What can be said of a condition from the caller alone. The order makes "and" the minimum and "or" the maximum. */
public enum Truth {
    FALSE,
    UNKNOWN,
    TRUE;

    public static Truth of(boolean value) {
        return value ? TRUE : FALSE;
    }

    public Truth and(Truth other) {
        return compareTo(other) < 0 ? this : other;
    }

    public Truth or(Truth other) {
        return compareTo(other) > 0 ? this : other;
    }

    /** The value that two possible cases share, or unknown if they differ. */
    public Truth agreed(Truth other) {
        return this == other ? this : UNKNOWN;
    }

    public Truth not() {
        return this == UNKNOWN ? this : of(this == FALSE);
    }
}
