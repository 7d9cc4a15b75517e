package dev.authz.boot.reach.internal;

import dev.authz.core.vote.Requirement;
import org.jspecify.annotations.Nullable;

/**
 * Something on a request's way that may refuse it.
 *
 * @param text the annotation, or what cannot be seen
 * @param requirement null where the outcome cannot be foreseen
 * @param theirs whether Spring Security enforces it
 * @param always whether every request gets here, and a denial here ends it
 * @param forward the path, if this is a forward to a known one
 */
public record Check(
        String text,
        String place,
        @Nullable Requirement requirement,
        boolean theirs,
        boolean always,
        @Nullable String forward) {
    static Check unseen(String text, String place) {
        return new Check(text, place, null, false, false, null);
    }

    /** The same where the caller may have become another. */
    Check forAnybody() {
        return new Check(text, place, null, theirs, false, null);
    }
}
