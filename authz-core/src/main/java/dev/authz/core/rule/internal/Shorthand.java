package dev.authz.core.rule.internal;

import dev.authz.core.analysis.internal.Located;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.web.WebInvocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a rule has in place of paths, such as {@code actuator: health}.
 *
 * @param parts what it stands for in this application, the most specific first
 * @param condition what a request must meet beyond its method and path, if anything
 */
public record Shorthand(
        String key,
        List<Located> names,
        List<Part> parts,
        @Nullable Condition condition) {
    /** The key of an entry that is no rule, and marks the place of a source's rules. */
    public static final String INCLUDE = "include";

    /** One pattern, with the {@link HttpMethods} bits that it is for. */
    public record Part(UrlPattern pattern, int methods, List<Rival> rivals) {}

    /** Requests of a part that fail the condition: all of them if it is sure, and otherwise some. */
    public record Rival(UrlPattern pattern, int methods, boolean sure) {}

    /** It has the last word on a request. The parts and their rivals are what can be foreseen of it. */
    public interface Condition {
        int NONE = -1;

        /** The rule governs the request, and none of its parts says where the variables stand. */
        int UNLISTED = -2;

        /** The part that governs the request. Takes the first that matches it, if any, and what its rivals leave of that. */
        int partFor(WebInvocation request, int matching, Truth foreseen);
    }

    public Shorthand standingFor(List<Part> found, @Nullable Condition demanded) {
        return new Shorthand(key, names, List.copyOf(found), demanded);
    }

    public String place() {
        return names.get(0).place();
    }

    public String text() {
        return key + ": " + String.join(", ", Located.texts(names));
    }
}
