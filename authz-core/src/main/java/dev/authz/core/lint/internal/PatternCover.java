package dev.authz.core.lint.internal;

import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Whether some rules between them claim every path of a pattern. It asks the index who claims an example, rules that
 * pattern out, and looks for another example, so only the few rules that matter are ever compared.
 *
 * @param unclaimed a path that none of them surely matches, or null if they cover all
 * @param claimants the rules that were met on the way
 */
public record PatternCover(@Nullable ExamplePath unclaimed, List<FirstMatch> claimants) {
    /** A rule, with a request that it is the first to match. */
    public record FirstMatch(RuleEntry entry, int method, ExamplePath example) {}

    public static PatternCover on(
            List<UrlPattern> patterns, int method, RuleSet rules, Predicate<RuleEntry> eligible, WorkBudget budget) {
        PathSearch search = new PathSearch(patterns, budget);
        List<FirstMatch> claimants = new ArrayList<>();
        while (true) {
            ExamplePath example = search.find();
            if (example == null) {
                return new PatternCover(null, claimants);
            }
            RuleEntry first = rules.candidates(example.segments(), method, budget).stream()
                    .filter(entry -> eligible.test(entry) && search.surelyMatches(entry.pattern(), example))
                    .findFirst()
                    .orElse(null);
            if (first == null
                    || claimants.stream().anyMatch(claim -> claim.entry().equals(first))) {
                return new PatternCover(example, claimants);
            }
            claimants.add(new FirstMatch(first, method, example));
            search.exclude(first.pattern());
        }
    }

    /** The methods for which all the claimants hold, and so for which a finding of "all covered" holds too. */
    int sharedMethods() {
        return claimants.stream().mapToInt(claim -> claim.entry().methods()).reduce(HttpMethods.ALL, (a, b) -> a & b);
    }
}
