package dev.authz.core.policy.internal;

import dev.authz.core.expression.internal.Truth;
import dev.authz.core.lint.internal.ExamplePath;
import dev.authz.core.lint.internal.PathSearch;
import dev.authz.core.lint.internal.PatternCover;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.WorkBudget;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Relates the patterns of endpoints to those of rules. Each method may throw {@link WorkBudget.Exhausted}. */
public final class EndpointCoverage {
    /**
     * Some of an endpoint's requests.
     *
     * @param entry what governs them, or null if no rule surely does
     */
    public record Share(@Nullable RuleEntry entry, String method, ExamplePath example) {
        public String path() {
            return example.path();
        }
    }

    private final RuleSet rules;
    private final WorkBudget budget;

    public EndpointCoverage(RuleSet rules, int endpoints) {
        this.rules = rules;
        this.budget = new WorkBudget(rules.entries().size() + 10 * endpoints);
    }

    /** Each rule that is the first to match some request to the endpoint, and then the requests that none matches. */
    public List<Share> governing(UrlPattern endpoint, int methods) {
        return governing(
                endpoint, methods, entry -> entry.takes(rival -> true) == Truth.TRUE ? Truth.TRUE : Truth.UNKNOWN);
    }

    /** The same, where it is known whether an entry takes those of the endpoint's requests that it matches. */
    public List<Share> governing(UrlPattern endpoint, int methods, Function<RuleEntry, Truth> takes) {
        Predicate<RuleEntry> claims = entry -> takes.apply(entry) == Truth.TRUE;
        budget.startQuestion();
        List<RuleEntry> candidates = rules.candidates(endpoint.segments(), methods, budget);
        SortedMap<Integer, Share> shares = new TreeMap<>();
        for (int open = methods; open != 0; ) {
            String name = HttpMethods.example(open);
            int method = HttpMethods.bit(name);
            PatternCover whole = PatternCover.on(List.of(endpoint), method, rules, claims, budget);
            int last = 0;
            for (PatternCover.FirstMatch claim : whole.claimants()) {
                shares.putIfAbsent(claim.entry().position(), new Share(claim.entry(), name, claim.example()));
                last = Math.max(last, claim.entry().position());
            }
            if (whole.unclaimed() != null) {
                shares.putIfAbsent(Integer.MAX_VALUE, new Share(null, name, whole.unclaimed()));
                last = Integer.MAX_VALUE;
            }
            int alike = HttpMethods.ALL;
            for (RuleEntry entry : candidates) {
                int own = entry.methods();
                alike &= (own & method) != 0 ? own : ~own;
                if ((own & method) != 0
                        && entry.position() < last
                        && !shares.containsKey(entry.position())
                        && takes.apply(entry) != Truth.FALSE) {
                    List<UrlPattern> both = List.of(endpoint, entry.pattern());
                    Predicate<RuleEntry> earlier = other -> other.position() < entry.position() && claims.test(other);
                    ExamplePath example = PatternCover.on(both, method, rules, earlier, budget)
                            .unclaimed();
                    if (example != null) {
                        shares.put(entry.position(), new Share(entry, name, example));
                    }
                }
            }
            open &= ~alike;
        }
        return List.copyOf(shares.values());
    }

    /** Whether some path may match both. */
    public boolean overlap(UrlPattern one, UrlPattern other) {
        budget.startQuestion();
        return new PathSearch(List.of(one, other), budget).find() != null;
    }

    /** The same without rules, and true where that cannot be worked out. */
    public static boolean mayOverlap(UrlPattern one, UrlPattern other) {
        WorkBudget budget = new WorkBudget(1);
        budget.startQuestion();
        try {
            return new PathSearch(List.of(one, other), budget).find() != null;
        } catch (WorkBudget.Exhausted e) {
            return true;
        }
    }

    /** Marks the positions of the entries that may match a request to the endpoint, whether or not they are first. */
    public void markMatching(UrlPattern endpoint, int methods, BitSet positions) {
        budget.startQuestion();
        for (RuleEntry entry : rules.candidates(endpoint.segments(), methods, budget)) {
            if (!positions.get(entry.position()) && overlap(endpoint, entry.pattern())) {
                positions.set(entry.position());
            }
        }
    }
}
