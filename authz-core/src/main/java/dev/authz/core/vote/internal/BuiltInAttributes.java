package dev.authz.core.vote.internal;

import java.util.List;

/** The plain attributes, other than roles, that need no bean of the user's. */
public final class BuiltInAttributes {
    public static final String FULLY = "IS_AUTHENTICATED_FULLY";
    public static final String REMEMBERED = "IS_AUTHENTICATED_REMEMBERED";
    public static final String ANONYMOUSLY = "IS_AUTHENTICATED_ANONYMOUSLY";
    public static final List<String> SIGN_IN = List.of(FULLY, REMEMBERED, ANONYMOUSLY);
    public static final String RUN_AS = "RUN_AS_";

    private BuiltInAttributes() {}

    public static boolean isReserved(String attribute) {
        return attribute.startsWith("IS_AUTHENTICATED_") || attribute.startsWith(RUN_AS);
    }
}
