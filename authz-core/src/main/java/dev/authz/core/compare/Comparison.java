package dev.authz.core.compare;

import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Text;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What would change if one list of rules replaced another, over all requests and callers.
 *
 * @param changes an example for each pair of patterns under which somebody may gain, and then for each under which somebody may lose
 * @param doubts what could not be worked out, in words
 */
public record Comparison(Verdict verdict, List<Change> changes, List<String> doubts) {
    private static final int MOST_WORDED = 50;

    /** The new rules against the old. */
    public enum Verdict {
        /** Nobody gains or loses. */
        EQUIVALENT,
        /** Nobody gains. */
        NARROWER,
        /** Nobody loses. */
        WIDER,
        /** Somebody surely gains, and somebody surely loses. */
        MIXED,
        /** None of those can be claimed, so somebody may gain. */
        UNKNOWN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What a request gets. */
    public enum Outcome {
        GRANTED,
        DENIED,
        /** It hangs on more than the method, the path and the caller. */
        DEPENDS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One request that shows a change.
     *
     * @param gain whether the caller gains, as opposed to loses
     * @param path as a client would send it, percent-encoded
     * @param address a client's address that shows the change, where that matters
     * @param ruleBefore the rule that governed, with its place and what it needs
     */
    public record Change(
            boolean gain,
            String method,
            String path,
            Authentication caller,
            @Nullable String address,
            Outcome before,
            Outcome after,
            String ruleBefore,
            String ruleAfter) {
        @Override
        public String toString() {
            String held = caller.getAuthorities().isEmpty() ? "nothing" : String.join(", ", caller.getAuthorities());
            String kind = caller.isRememberMe() ? "a remembered caller" : "a signed-in caller";
            String who = caller.isAnonymous() ? "an anonymous caller" : kind + " who holds " + Text.clipped(held);
            return (gain ? "gains " : "loses ") + method + " " + Text.clipped(path) + ": " + who
                    + (address == null ? "" : ", from " + address) + "; was " + before + " by " + ruleBefore + "; now "
                    + after + " by " + ruleAfter;
        }
    }

    /** The verdict, and a line for each of the first changes and doubts. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("Verdict: " + verdict);
        changes.stream()
                .limit(MOST_WORDED)
                .forEach(change -> text.append("\n  ").append(change));
        if (changes.size() > MOST_WORDED) {
            text.append("\n  and ").append(changes.size() - MOST_WORDED).append(" more");
        }
        doubts.forEach(doubt -> text.append("\n  ").append(doubt));
        return text.toString();
    }
}
