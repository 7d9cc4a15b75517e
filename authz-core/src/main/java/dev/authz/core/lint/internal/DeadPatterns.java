package dev.authz.core.lint.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.Text;
import dev.authz.core.text.internal.WorkBudget;
import dev.authz.core.vote.Strategy;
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
record DeadPatterns(RuleSet rules, Strategy strategy, WorkBudget budget) {

    /** Takes the entries of one rule. A shorthand is dead only if all that it stands for is. */
    List<Finding> check(List<RuleEntry> ofRule) {
        List<RuleEntry> entries =
                ofRule.stream().filter(entry -> entry.methods() != 0).toList();
        List<Finding> found =
                entries.stream().flatMap(entry -> check(entry).stream()).toList();
        return ofRule.get(0).rule().draft().shorthand() == null
                ? found
                : found.stream()
                        .filter(any -> found.size() == entries.size())
                        .min(Comparator.comparing(Finding::severity))
                        .stream()
                        .toList();
    }

    private Optional<Finding> check(RuleEntry entry) {
        try {
            budget.startQuestion();
            List<PatternCover.FirstMatch> cover = cover(entry, earlier -> true);
            if (cover.isEmpty()) {
                return Optional.empty();
            }
            List<Object> own = requirementOf(entry);
            Predicate<RuleEntry> alike = earlier -> requirementOf(earlier).equals(own);
            PatternCover.FirstMatch differing = cover.stream()
                    .filter(claim -> !alike.test(claim.entry()))
                    .findFirst()
                    .orElse(null);
            if (differing == null) {
                return Optional.of(redundant(entry, cover, ". Remove the pattern."));
            }
            List<PatternCover.FirstMatch> repeated = cover(entry, alike);
            return Optional.of(
                    repeated.isEmpty()
                            ? overruled(entry, cover, differing)
                            : redundant(
                                    entry,
                                    repeated,
                                    ".\nBut " + differing.entry().describe() + " comes earlier still, "
                                            + consequence(entry, differing) + ".\nIf that is not meant: "
                                            + remedy(entry, differing.entry())));
        } catch (WorkBudget.Exhausted e) {
            return Optional.of(
                    entry.finding(
                            Finding.Severity.WARNING,
                            "Not analysed: the analysis ran out of budget before it could tell whether earlier rules cover this pattern. Check that yourself, or use fewer wildcards."));
        }
    }

    /** The earlier entries that cover this one between them; none if a request can reach it. */
    private List<PatternCover.FirstMatch> cover(RuleEntry entry, Predicate<RuleEntry> eligible) {
        List<PatternCover.FirstMatch> cover = new ArrayList<>();
        int open = entry.methods();
        while (open != 0) {
            PatternCover claims = PatternCover.on(
                    List.of(entry.pattern()),
                    HttpMethods.bit(HttpMethods.example(open)),
                    rules,
                    earlier -> earlier.position() < entry.position()
                            && earlier.rivals().isEmpty()
                            && eligible.test(earlier),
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

    private static Finding redundant(RuleEntry entry, List<PatternCover.FirstMatch> cover, String ending) {
        return entry.finding(
                Finding.Severity.WARNING, neverReached(entry, cover) + ", with the same requirement" + ending);
    }

    private Finding overruled(RuleEntry entry, List<PatternCover.FirstMatch> cover, PatternCover.FirstMatch example) {
        RuleEntry first = cover.stream()
                .map(PatternCover.FirstMatch::entry)
                .min(Comparator.comparingInt(RuleEntry::position))
                .orElseThrow();
        return entry.finding(
                Finding.Severity.ERROR,
                neverReached(entry, cover) + ",\n" + consequence(entry, example) + ".\n" + remedy(entry, first));
    }

    private String consequence(RuleEntry entry, PatternCover.FirstMatch example) {
        boolean nameStrategies =
                example.entry().rule().requirementText().equals(entry.rule().requirementText());
        return "so " + HttpMethods.example(example.method()) + " "
                + example.example().path() + " needs " + wording(example.entry(), nameStrategies) + " and not "
                + wording(entry, nameStrategies);
    }

    private static String remedy(RuleEntry entry, RuleEntry earlier) {
        String file = earlier.place().replaceFirst(":[0-9]+$", "");
        return file.equals(earlier.place()) || entry.place().startsWith(file + ":")
                ? "Move it above " + earlier.place() + " to put it in force."
                : "The rules of " + file + " come first: narrow " + earlier.place() + " to put this one in force.";
    }

    private String wording(RuleEntry entry, boolean withStrategy) {
        return "\"" + Text.clipped(entry.rule().requirementText()) + "\""
                + (withStrategy ? " (" + entry.getStrategy().orElse(strategy) + ")" : "");
    }

    private static String neverReached(RuleEntry entry, List<PatternCover.FirstMatch> cover) {
        List<String> earlier = cover.stream()
                .map(PatternCover.FirstMatch::entry)
                .distinct()
                .sorted(Comparator.comparingInt(RuleEntry::position))
                .map(RuleEntry::describe)
                .toList();
        return "Never reached in rule " + entry.rule().number() + ": " + String.join(" and ", earlier)
                + (earlier.size() == 1 ? " matches first" : " together match first");
    }
}
