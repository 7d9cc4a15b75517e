package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MethodAndPattern;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.text.internal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Where a translated rule answers otherwise than Spring Security by design. */
final class DeliberateDifferences {
    static final String LOGIN =
            "From permitAll() on the login or logout, which opened these paths only with certain queries. Here any query is let in.";
    static final String FORWARDS =
            "Spring Security let forwards or includes pass. authz decides them for their target, except under /WEB-INF/. Open those targets, or set authz.web.observe-once-per-request.";
    static final String FACTORS =
            "Spring Security required no factors here. authz requires them wherever a signed-in caller is needed.";

    private static final String HEAD = "HEAD now follows this rule for GET. Spring Security left it to a later rule.";
    private static final String UNCHECKED =
            " runs the application's code, so its translation was not checked in full. A bean call that the candidate has unchanged is not tried on live traffic either.";

    private DeliberateDifferences() {}

    /** Takes all rules in their order. */
    static Optional<String> ofHead(ImportedRule rule, MethodAndPattern pair, List<ImportedRule> all) {
        if (!"GET".equals(pair.method())) {
            return Optional.empty();
        }
        boolean behind = false;
        for (ImportedRule other : all) {
            behind |= other.equals(rule);
            if (behind
                    && !other.requirement().equals(rule.requirement())
                    && other.matched().mayOverlap("HEAD", pair.pattern())) {
                return Optional.of(HEAD);
            }
            if (other.matched().takes("HEAD", pair.pattern()) == Truth.TRUE) {
                break;
            }
        }
        return Optional.empty();
    }

    /** The differences in words, for the comparison, whose verdict does not count them. */
    static List<String> of(List<ImportedRule> rules, boolean optionalSlash) {
        List<String> found = new ArrayList<>();
        String heads = rules.stream()
                .flatMap(rule -> rule.matched().pairs().stream()
                        .filter(pair -> ofHead(rule, pair, rules).isPresent()))
                .map(pair -> pair.pattern().text())
                .collect(Collectors.joining(", "));
        if (!heads.isEmpty()) {
            found.add("a rule for GET also governs HEAD, which Spring Security left to a later rule: "
                    + Text.clipped(heads));
        }
        if (rules.stream()
                .anyMatch(rule ->
                        rule.kind() == ImportedRule.Kind.LOGIN && rule.matched().isExact())) {
            found.add("the login page is open with any query");
        }
        if (rules.stream().anyMatch(rule -> rule.matched().has(MatchedRequests.Trait.FORWARDS))) {
            found.add("forwards and includes are decided for their target");
        }
        if (rules.stream().anyMatch(ImportedRule::gainsFactors)) {
            found.add("every rule that needs a signed-in caller also needs the required factors");
        }
        if (optionalSlash) {
            found.add("a path with a trailing slash must also be granted without it");
        }
        found.replaceAll(text -> "The verdict leaves out a deliberate difference: in authz " + text + ".");
        rules.stream().filter(ImportedRule::isUnchecked).forEach(rule -> found.add(rule.place() + UNCHECKED));
        return List.copyOf(found);
    }
}
