package dev.authz.core.analysis.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.internal.Text;
import dev.authz.core.vote.Strategy;
import dev.authz.core.web.internal.Methods;
import dev.authz.core.web.internal.RuleEntry;
import dev.authz.core.web.internal.RuleSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds the patterns that earlier ones cover for all their methods, alone or together. */
final class DeadPatterns {
    private final RuleSet rules;
    private final Strategy strategy;
    private final Budget budget;

    DeadPatterns(RuleSet rules, Strategy strategy) {
        this.rules = rules;
        this.strategy = strategy;
        this.budget = new Budget(rules.entries().size());
    }

    Optional<Finding> check(RuleEntry entry) {
        try {
            budget.startQuestion();
            List<Claims.Claim> cover = cover(entry, earlier -> true);
            if (cover.isEmpty()) {
                return Optional.empty();
            }
            List<Object> own = entry.rule().requirementKey(strategy);
            Predicate<RuleEntry> alike =
                    earlier -> earlier.rule().requirementKey(strategy).equals(own);
            Claims.Claim differing = cover.stream()
                    .filter(claim -> !alike.test(claim.entry()))
                    .findFirst()
                    .orElse(null);
            List<Claims.Claim> harmless = differing == null ? cover : cover(entry, alike);
            return Optional.of(
                    differing == null || !harmless.isEmpty()
                            ? redundant(entry, harmless)
                            : overruled(entry, cover, differing));
        } catch (Budget.Exhausted e) {
            return Optional.of(
                    RuleAnalysis.about(
                            entry,
                            Finding.Severity.WARNING,
                            "Not analysed: the analysis ran out of budget before it could tell whether earlier rules cover this pattern. Check that yourself, or use fewer wildcards."));
        }
    }

    /** The earlier entries that cover this one between them; none if a request can reach it. */
    private List<Claims.Claim> cover(RuleEntry entry, Predicate<RuleEntry> eligible) {
        List<Claims.Claim> cover = new ArrayList<>();
        int open = entry.rule().methods();
        while (open != 0) {
            Claims claims = Claims.on(
                    List.of(entry.pattern()),
                    Methods.bit(Methods.example(open)),
                    rules,
                    earlier -> earlier.position() < entry.position() && eligible.test(earlier),
                    budget);
            if (claims.unclaimed() != null) {
                return List.of();
            }
            cover.addAll(claims.claimants());
            open &= ~claims.sharedMethods();
        }
        return cover;
    }

    private static Finding redundant(RuleEntry entry, List<Claims.Claim> cover) {
        return RuleAnalysis.about(
                entry,
                Finding.Severity.WARNING,
                neverReached(entry, cover) + ", with the same requirement. Remove the pattern.");
    }

    private Finding overruled(RuleEntry entry, List<Claims.Claim> cover, Claims.Claim example) {
        RuleEntry first = cover.stream()
                .map(Claims.Claim::entry)
                .min(Comparator.comparingInt(RuleEntry::position))
                .orElseThrow();
        boolean nameStrategies =
                example.entry().rule().requirementText().equals(entry.rule().requirementText());
        return RuleAnalysis.about(
                entry,
                Finding.Severity.ERROR,
                neverReached(entry, cover) + ",\nso " + Methods.example(example.method()) + " "
                        + example.example().path() + " needs " + wording(example.entry(), nameStrategies) + " and not "
                        + wording(entry, nameStrategies)
                        + ".\nMove it above " + first.place() + ", or remove it.");
    }

    private String wording(RuleEntry entry, boolean withStrategy) {
        return "\"" + Text.clipped(entry.rule().requirementText()) + "\""
                + (withStrategy ? " (" + entry.getStrategy().orElse(strategy) + ")" : "");
    }

    private static String neverReached(RuleEntry entry, List<Claims.Claim> cover) {
        List<String> earlier = cover.stream()
                .map(Claims.Claim::entry)
                .distinct()
                .sorted(Comparator.comparingInt(RuleEntry::position))
                .map(RuleEntry::describe)
                .toList();
        return "Never reached in rule " + entry.rule().number() + ": " + String.join(" and ", earlier)
                + (earlier.size() == 1 ? " matches first" : " together match first");
    }
}
