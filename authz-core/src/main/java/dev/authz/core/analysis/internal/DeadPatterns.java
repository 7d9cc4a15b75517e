package dev.authz.core.analysis.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Expression;
import dev.authz.core.internal.Text;
import dev.authz.core.vote.Strategy;
import dev.authz.core.web.internal.Methods;
import dev.authz.core.web.internal.PatternParser;
import dev.authz.core.web.internal.RuleEntry;
import dev.authz.core.web.internal.RuleSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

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
            List<Object> own = requirementOf(entry);
            Predicate<RuleEntry> alike = earlier -> requirementOf(earlier).equals(own);
            Claims.Claim differing = cover.stream()
                    .filter(claim -> !alike.test(claim.entry()))
                    .findFirst()
                    .orElse(null);
            if (differing == null) {
                return Optional.of(redundant(entry, cover, ". Remove the pattern."));
            }
            List<Claims.Claim> repeated = cover(entry, alike);
            return Optional.of(
                    repeated.isEmpty()
                            ? overruled(entry, cover, differing)
                            : redundant(
                                    entry,
                                    repeated,
                                    ".\nBut " + differing.entry().describe() + " comes earlier still, "
                                            + consequence(entry, differing) + ".\nIf that is not meant: "
                                            + remedy(entry, differing.entry())));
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

    /** One expression asks for different things where its variables stand for different segments. */
    private List<Object> requirementOf(RuleEntry entry) {
        Expression expression = entry.rule().expression();
        List<String> segments = PatternParser.splitOutsideBraces(entry.pattern().text(), '/');
        Map<String, List<Integer>> bound = new HashMap<>();
        for (String variable : expression == null ? Set.<String>of() : expression.variables()) {
            Predicate<String> declares = Pattern.compile("\\{\\*?" + Pattern.quote(variable) + "[:}]")
                    .asPredicate();
            bound.put(
                    variable,
                    IntStream.range(0, segments.size())
                            .filter(i -> declares.test(segments.get(i)))
                            .boxed()
                            .toList());
        }
        return List.of(entry.rule().requirementKey(strategy), bound);
    }

    private static Finding redundant(RuleEntry entry, List<Claims.Claim> cover, String ending) {
        return RuleAnalysis.about(
                entry, Finding.Severity.WARNING, neverReached(entry, cover) + ", with the same requirement" + ending);
    }

    private Finding overruled(RuleEntry entry, List<Claims.Claim> cover, Claims.Claim example) {
        RuleEntry first = cover.stream()
                .map(Claims.Claim::entry)
                .min(Comparator.comparingInt(RuleEntry::position))
                .orElseThrow();
        return RuleAnalysis.about(
                entry,
                Finding.Severity.ERROR,
                neverReached(entry, cover) + ",\n" + consequence(entry, example) + ".\n" + remedy(entry, first));
    }

    private String consequence(RuleEntry entry, Claims.Claim example) {
        boolean nameStrategies =
                example.entry().rule().requirementText().equals(entry.rule().requirementText());
        return "so " + Methods.example(example.method()) + " "
                + example.example().path() + " needs " + wording(example.entry(), nameStrategies) + " and not "
                + wording(entry, nameStrategies);
    }

    private static String remedy(RuleEntry entry, RuleEntry earlier) {
        String file = earlier.place().replaceFirst(":[0-9]+$", "");
        return file.equals(earlier.place()) || entry.place().startsWith(file + ":")
                ? "Move it above " + earlier.place() + ", or remove it."
                : "The rules of " + file + " always come first: narrow " + earlier.place() + ", or remove this one.";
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
