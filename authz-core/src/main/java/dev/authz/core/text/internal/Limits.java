package dev.authz.core.text.internal;

import java.util.Locale;

/** The sizes past which configuration is refused. */
public final class Limits {
    public static final int PATTERNS = 100_000;
    public static final int PATTERN_LENGTH = 2_000;
    public static final int EXPRESSION_LENGTH = 10_000;
    public static final int EXPRESSION_DEPTH = 100;
    public static final int DOCUMENT_BYTES = 16 * 1024 * 1024;

    private Limits() {}

    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String tooManyPatterns() {
        return "The rules hold more than the limit of " + number(PATTERNS)
                + " patterns. Join similar ones with wildcards.";
    }
}
