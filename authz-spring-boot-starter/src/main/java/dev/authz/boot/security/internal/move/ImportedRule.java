package dev.authz.boot.security.internal.move;

import dev.authz.boot.policy.internal.ObservedMode;
import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MethodAndPattern;
import dev.authz.boot.security.internal.move.AccessReader.Access;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.Shorthand;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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
        @Nullable Access access,
        @Nullable String problem) {
    enum Kind {
        WRITTEN,
        /** Made by {@code permitAll()} on a login or logout. */
        LOGIN,
        /** What happens to the requests that no mapping, or no chain, matches. */
        IMPLIED
    }

    static ImportedRule implied(String chain, String matcher, MatchedRequests matched, boolean grants) {
        return new ImportedRule(chain, chain, matcher, Kind.IMPLIED, matched, Access.constant(grants), null);
    }

    ImportedRule with(MatchedRequests matched, @Nullable Access access, @Nullable String problem) {
        return new ImportedRule(chain, place, matcher, kind, matched, access, problem);
    }

    boolean isUnchecked() {
        return access != null && !access.checked();
    }

    boolean gainsFactors() {
        return access != null && access.gainsFactors();
    }

    boolean permitsAll() {
        return access != null && access.tree().equals(new Condition.Constant(true));
    }

    /** Leaving such a rule out can only close something, where a denyAll would close all that follows. */
    boolean isLeftOut() {
        return permitsAll() && matched.fit() == MatchedRequests.Fit.LOOSE;
    }

    /** The expression that the document has for this rule. */
    String requirement() {
        return problem != null || access == null ? "denyAll" : access.text();
    }

    String untranslated() {
        return matcher + " (" + place + "): " + problem;
    }

    /** For the policy that describes the chains. */
    RuleDraft observed() {
        String text = access != null ? access.text() : ObservedMode.unknown(place + ": " + problem);
        List<MethodAndPattern> pairs = matched.pairs();
        boolean exact = matched.isExact();
        if (exact
                && pairs.size() == 1
                && kind == Kind.WRITTEN
                && matched.traits().isEmpty()) {
            return RuleDraft.of(place, matched.patterns(), pairs.get(0).methods(), text, null);
        }
        List<Shorthand.Part> parts = new ArrayList<>();
        Set<String> methods = new LinkedHashSet<>();
        for (MethodAndPattern pair : pairs) {
            int governed = HttpMethods.governedBy(pair.methods());
            Shorthand.Rival itself = new Shorthand.Rival(pair.pattern(), governed, false);
            parts.add(new Shorthand.Part(pair.pattern(), governed, exact ? List.of() : List.of(itself)));
            methods.addAll(pair.methods());
        }
        Shorthand shorthand = new Shorthand(
                "matcher",
                List.of(new Located(matcher, place)),
                parts,
                exact ? null : (request, matching, foreseen) -> Shorthand.Condition.NONE);
        boolean anyMethod = pairs.stream().anyMatch(pair -> pair.method() == null);
        return RuleDraft.of(place, List.of(), anyMethod ? List.of() : List.copyOf(methods), text, shorthand);
    }
}
