package dev.authz.boot.security.internal.move;

import dev.authz.boot.policy.internal.ObservedMode;
import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MethodAndPattern;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.Shorthand;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One mapping of a chain, within what that chain takes.
 *
 * @param access null if it could not be translated
 * @param problem why the rule cannot be expressed, if it cannot
 */
record ImportedRule(
        String chain,
        String place,
        String matcher,
        Kind kind,
        MatchedRequests matched,
        AccessReader.@Nullable Access access,
        @Nullable String problem) {
    enum Kind {
        WRITTEN,
        /** Made by {@code permitAll()} on a login or logout. */
        LOGIN,
        /** What happens to the requests that no mapping, or no chain, matches. */
        IMPLIED
    }

    boolean permitsAll() {
        return access != null && access.tree().equals(new Condition.Constant(true));
    }

    /** Leaving it out can only close something, where a denyAll would close all that follows. */
    boolean isLeftOut() {
        return permitsAll() && matched.fit() == MatchedRequests.Fit.LOOSE;
    }

    /** What the document has for it. */
    String requirement() {
        return problem != null || access == null ? "denyAll" : access.text();
    }

    String untranslated() {
        return matcher + " (" + place + "): " + problem;
    }

    /** For the policy that describes the chains. */
    RuleDraft observed() {
        String text = access != null ? access.text() : ObservedMode.unknown(place + ": " + problem);
        MethodAndPattern first = matched.pairs().get(0);
        if (matched.isExact()
                && matched.pairs().size() == 1
                && kind == Kind.WRITTEN
                && matched.traits().isEmpty()) {
            return RuleDraft.of(
                    place,
                    List.of(first.pattern().text()),
                    Stream.ofNullable(first.method()).toList(),
                    text,
                    null);
        }
        List<Shorthand.Part> parts = matched.pairs().stream()
                .map(pair -> new Shorthand.Part(
                        pair.pattern(),
                        methodsOf(pair),
                        matched.isExact()
                                ? List.of()
                                : List.of(new Shorthand.Rival(pair.pattern(), methodsOf(pair), false))))
                .toList();
        List<String> methods = matched.pairs().stream().anyMatch(pair -> pair.method() == null)
                ? List.of()
                : matched.pairs().stream()
                        .flatMap(pair -> Stream.ofNullable(pair.method()))
                        .distinct()
                        .toList();
        return RuleDraft.of(
                place,
                List.of(),
                methods,
                text,
                new Shorthand(
                        "matcher",
                        List.of(new Located(matcher, place)),
                        parts,
                        matched.isExact() ? null : (request, matching, foreseen) -> Shorthand.Condition.NONE));
    }

    static int methodsOf(MethodAndPattern pair) {
        return HttpMethods.governedBy(Stream.ofNullable(pair.method()).toList());
    }
}
