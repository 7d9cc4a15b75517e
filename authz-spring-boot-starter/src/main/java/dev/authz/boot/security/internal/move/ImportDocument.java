package dev.authz.boot.security.internal.move;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.policy.internal.SourceRules;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MethodAndPattern;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out what a rule document must say of imported rules, so that it passes the checks at start-up. */
final class ImportDocument {

    /** One pattern of a rule, or a rule without any. */
    private static final class Line {
        final ImportedRule rule;

        @Nullable
        MethodAndPattern pair;

        final Set<String> comments = new LinkedHashSet<>();
        boolean live;

        Line(ImportedRule rule, @Nullable MethodAndPattern pair) {
            this.rule = rule;
            this.pair = pair;
            this.live = pair != null && !rule.isLeftOut();
        }

        MethodAndPattern pair() {
            return Objects.requireNonNull(pair);
        }
    }

    private final PolicyFactory rules;
    private final MvcRoutes routes;
    private final Engine engine;
    private final List<Line> lines = new ArrayList<>();

    ImportDocument(PolicyFactory rules, MvcRoutes routes, Engine engine, List<ImportedRule> imported) {
        this.rules = rules;
        this.routes = routes;
        this.engine = engine;
        for (ImportedRule rule : imported) {
            rule.matched().pairs().forEach(pair -> lines.add(new Line(rule, pair)));
            if (rule.matched().pairs().isEmpty()) {
                lines.add(new Line(rule, null));
            }
        }
    }

    ImportedRules.Import write() {
        lines.forEach(this::comment);
        dropUnreached();
        Set<String> beans = dropRefused();
        List<String> preface = new ArrayList<>(
                List.of(
                        "Imported from Spring Security. By design, authz does not decide error dispatches, and answers CORS preflights from the CORS configuration."));
        if (!beans.isEmpty()) {
            preface.add("As authz.source.file, this needs authz.source.allowed-beans: " + String.join(", ", beans));
        }
        return new ImportedRules.Import(
                DocumentText.of(preface, entries()),
                lines.stream()
                        .map(line -> line.rule)
                        .filter(rule -> rule.problem() != null
                                && !rule.matched().pairs().isEmpty())
                        .map(ImportedRule::untranslated)
                        .distinct()
                        .toList());
    }

    private void comment(Line line) {
        ImportedRule rule = line.rule;
        Set<MatchedRequests.Trait> traits = rule.matched().traits();
        if (line.pair == null) {
            line.comments.add(
                    traits.contains(MatchedRequests.Trait.FORWARDS)
                            ? DeliberateDifferences.FORWARDS
                            : "Left out: " + rule.matcher()
                                    + (traits.contains(MatchedRequests.Trait.LATER_DISPATCHES)
                                            ? " is for a dispatch that authz does not decide."
                                            : " matches no request that its chain takes."));
        } else if (rule.problem() != null) {
            line.comments.add("UNTRANSLATED " + rule.untranslated().replaceFirst("\\.$", "")
                    + (rule.isLeftOut()
                            ? ". It is left out, so the rules below decide its requests."
                            : ". It is closed until you write its rule."));
        } else if (rule.kind() == ImportedRule.Kind.LOGIN) {
            line.comments.add(DeliberateDifferences.LOGIN);
        } else if (rule.kind() == ImportedRule.Kind.IMPLIED) {
            line.comments.add(
                    rule.permitsAll()
                            ? "Spring Security has no rules for these requests, and lets everybody in."
                            : "Spring Security denies what no matcher of this chain takes.");
        } else if (traits.contains(MatchedRequests.Trait.ENDPOINTS)) {
            line.comments.add(
                    "These are the Actuator endpoints that are exposed now. In authz.rules, the key actuator follows a change.");
        }
        if (line.pair != null && rule.problem() == null) {
            if (rule.access() != null && !rule.access().checked()) {
                line.comments.add("Not checked in full, since that would run the application's code.");
            }
            if (rule.access() != null && rule.access().gainsFactors()) {
                line.comments.add(DeliberateDifferences.FACTORS);
            }
            DeliberateDifferences.ofHead(rule, line.pair, lines.stream().map(each -> each.rule))
                    .ifPresent(line.comments::add);
        }
    }

    private List<RuleDraft> drafts() {
        return IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).live)
                .mapToObj(i -> RuleDraft.of(
                        "import " + i,
                        List.of(lines.get(i).pair().pattern().text()),
                        Stream.ofNullable(lines.get(i).pair().method()).toList(),
                        lines.get(i).rule.requirement(),
                        null))
                .toList();
    }

    private Optional<Line> lineAt(String place) {
        return place.matches("import \\d+")
                ? Optional.of(lines.get(Integer.parseInt(place.substring("import ".length()))))
                : Optional.empty();
    }

    private void dropUnreached() {
        RuleSet listed = rules.alone(engine, drafts(), engine.environment().beans(), new Faults())
                .rules();
        Set<Line> needless = new HashSet<>();
        for (RuleEntry entry : listed.entries()) {
            List<Line> first = firstToMatch(listed, entry)
                    .flatMap(earlier -> lineAt(earlier.place()).stream())
                    .toList();
            Line line = lineAt(entry.place()).orElseThrow();
            if (!first.contains(line)) {
                line.live = false;
                boolean behindGap = first.stream()
                        .anyMatch(earlier -> earlier.rule.problem() != null
                                && !earlier.rule.matched().isExact());
                line.comments.add(
                        behindGap
                                ? "Restore this once the untranslated rule above is written."
                                : "HEAD".equals(line.pair().method())
                                        ? "Left out: in authz the rule for GET above governs HEAD too."
                                        : "Never reached: rules above match all of this first.");
                boolean repeats = first.stream()
                        .allMatch(earlier -> earlier.rule.requirement().equals(line.rule.requirement())
                                && (earlier.rule.kind() == ImportedRule.Kind.LOGIN || earlier.rule.equals(line.rule)));
                if (repeats
                        || (!behindGap && line.rule.kind() == ImportedRule.Kind.IMPLIED)
                        || (!behindGap
                                && line.rule.matched().traits().contains(MatchedRequests.Trait.ENDPOINTS)
                                && lines.stream().anyMatch(other -> other.live && other.rule.equals(line.rule)))) {
                    needless.add(line);
                }
            }
        }
        lines.removeAll(needless);
    }

    /** The entries that govern some request that this one matches. It is among them where that cannot be worked out. */
    static Stream<RuleEntry> firstToMatch(RuleSet listed, RuleEntry entry) {
        try {
            return new EndpointCoverage(listed, 1)
                    .governing(entry.pattern(), entry.methods()).stream()
                            .flatMap(share -> Stream.ofNullable(share.entry()));
        } catch (WorkBudget.Exhausted e) {
            return Stream.of(entry);
        }
    }

    /** Returns the beans that the remaining rules call. */
    private Set<String> dropRefused() {
        Policy policy = rules.prepare(
                        List.of(),
                        List.of(new SourceRules(Set.of(), drafts())),
                        engine.environment().beans(),
                        null,
                        new Faults())
                .policy();
        policy.findings().stream()
                .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                .forEach(finding -> lineAt(finding.place()).ifPresent(line -> {
                    line.comments.add(finding.message());
                    String path = line.pair().pattern().text();
                    // Where a servlet is mapped, a filter may still answer. A regex keeps the rule and passes the
                    // check.
                    line.live =
                            !line.rule.permitsAll() && routes.servletFor(path).isPresent();
                    if (line.live) {
                        line.comments.add("It is kept, in case that it guards what a filter answers.");
                        String first = path.split("/", -1)[1];
                        line.pair = new MethodAndPattern(
                                PatternParser.parseMapping(
                                        "/{context:" + (first.matches("[\\w-]+") ? first : Pattern.quote(first)) + "}"
                                                + path.substring(first.length() + 1)),
                                line.pair().method());
                    }
                }));
        return policy.rules().rules().stream()
                .flatMap(rule -> rule.beans().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private List<DocumentText.Entry> entries() {
        return lines.stream()
                .map(line -> new DocumentText.Entry(
                        line.rule.chain(),
                        line.comments,
                        line.live,
                        Stream.ofNullable(line.pair)
                                .filter(pair -> !line.rule.isLeftOut())
                                .map(pair -> pair.pattern().text())
                                .collect(Collectors.toCollection(LinkedHashSet::new)),
                        Stream.ofNullable(line.pair)
                                .flatMap(pair -> Stream.ofNullable(pair.method()))
                                .collect(Collectors.toCollection(LinkedHashSet::new)),
                        line.rule.requirement()))
                .toList();
    }
}
