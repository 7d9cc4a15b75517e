package dev.authz.boot.policy.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.stream.Stream;

/** The rule that applies where the application lists none. */
final class DefaultRule {
    static final List<RuleDraft> DRAFTS =
            RuleDraft.of("default", List.of(Rule.path("/**").access("authenticated")));

    private static final int MOST_NAMED = 20;

    private DefaultRule() {}

    /** Beside Spring Security, the warning names the paths that its rules leave open and the default rule closes. */
    static String warning(ApplicationReview review) {
        String start = "There are no authz.rules, so every request needs a signed-in caller";
        Bridge bridge = review.bridge();
        ImportedRules theirs = review.chainRules().orElse(null);
        if (theirs == null) {
            return start
                    + ". To open a path, list it first: { path: /about, access: permitAll }, and then { path: /**, access: authenticated }. With Spring Security's rules in place, set authz.observe to true instead.";
        }
        List<String> open = Stream.concat(
                        review.routes().endpoints().stream()
                                .filter(route -> !EndpointAnalysis.isErrorPage(route)
                                        && bridge.forecast(route).answer().apply(Authentication.anonymous())
                                                == Truth.TRUE)
                                .map(route -> route.pattern().text()),
                        theirs.openPaths().stream())
                .distinct()
                .toList();
        return start + ", whatever Spring Security's rules say."
                + (open.isEmpty()
                        ? ""
                        : " That closes what they leave open: "
                                + String.join(", ", open.subList(0, Math.min(open.size(), MOST_NAMED)))
                                + (open.size() > MOST_NAMED ? " and " + (open.size() - MOST_NAMED) + " more." : "."))
                + " To keep its answers as they were, set authz.observe to true. Otherwise write authz.rules.";
    }
}
