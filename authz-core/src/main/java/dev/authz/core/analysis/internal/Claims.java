package dev.authz.core.analysis.internal;

import dev.authz.core.web.internal.Methods;
import dev.authz.core.web.internal.RuleEntry;
import dev.authz.core.web.internal.RuleSet;
import dev.authz.core.web.internal.UrlPattern;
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
record Claims(@Nullable Witness unclaimed, List<Claim> claimants) {
    /** A rule, with a request that it is the first to match. */
    record Claim(RuleEntry entry, int method, Witness example) {}

    static Claims on(
            List<UrlPattern> patterns, int method, RuleSet rules, Predicate<RuleEntry> eligible, Budget budget) {
        PathSearch search = new PathSearch(patterns, budget);
        List<Claim> claimants = new ArrayList<>();
        while (true) {
            Witness witness = search.find();
            RuleEntry first = witness == null
                    ? null
                    : rules.candidates(witness.segments(), method, budget).stream()
                            .filter(entry -> eligible.test(entry) && search.surelyMatches(entry.pattern(), witness))
                            .findFirst()
                            .orElse(null);
            if (witness == null
                    || first == null
                    || claimants.stream().anyMatch(claim -> claim.entry().equals(first))) {
                return new Claims(witness, claimants);
            }
            claimants.add(new Claim(first, method, witness));
            search.exclude(first.pattern());
        }
    }

    /** The methods for which all the claimants hold, and so for which a finding of "all covered" holds too. */
    int sharedMethods() {
        return claimants.stream()
                .mapToInt(claim -> claim.entry().rule().methods())
                .reduce(Methods.ALL, (a, b) -> a & b);
    }
}
