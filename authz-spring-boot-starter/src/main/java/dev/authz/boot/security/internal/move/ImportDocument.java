package dev.authz.boot.security.internal.move;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.policy.internal.SourceRules;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MatchedRequests.Trait;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out what a rule document must say of imported rules, so that it passes the checks at start-up. */
final class ImportDocument {
    private static final String PREFACE =
            "Imported from Spring Security. By design, authz does not decide error dispatches, and answers CORS preflights from the CORS configuration.";

    /** One pattern of a rule, or a rule without any. */
    private static final class Line {
        final ImportedRule rule;
        final Set<String> comments = new LinkedHashSet<>();
        private @Nullable MethodAndPattern pair;
        boolean live;

        Line(ImportedRule rule, @Nullable MethodAndPattern pair) {
            this.rule = rule;
            this.pair = pair;
            this.live = pair != null && !rule.isLeftOut();
        }

        MethodAndPattern pair() {
            return Objects.requireNonNull(pair);
        }

        DocumentText.Entry entry() {
            Set<String> paths = new LinkedHashSet<>();
            if (pair != null && !rule.isLeftOut()) {
                paths.add(pair.pattern().text());
            }
            Set<String> methods = new LinkedHashSet<>(pair == null ? List.of() : pair.methods());
            return new DocumentText.Entry(rule.chain(), comments, live, paths, methods, rule.requirement());
        }
    }

    private final PolicyFactory rules;
    private final MvcRoutes routes;
    private final Engine engine;
    private final List<ImportedRule> imported;
    private final List<Line> lines = new ArrayList<>();

    ImportDocument(PolicyFactory rules, MvcRoutes routes, Engine engine, List<ImportedRule> imported) {
        this.rules = rules;
        this.routes = routes;
        this.engine = engine;
        this.imported = imported;
        for (ImportedRule rule : imported) {
            rule.matched().pairs().forEach(pair -> lines.add(new Line(rule, pair)));
            if (rule.matched().isEmpty()) {
                lines.add(new Line(rule, null));
            }
        }
    }

    ImportedRules.Import write() {
        lines.forEach(this::comment);
        dropUnreached();
        Set<String> beans = dropRefused();
        List<String> preface = new ArrayList<>(List.of(PREFACE));
        if (!beans.isEmpty()) {
            preface.add("As authz.source.file, this needs authz.source.allowed-beans: " + String.join(", ", beans));
        }
        List<String> untranslated = lines.stream()
                .filter(line -> line.pair != null && line.rule.problem() != null)
                .map(line -> line.rule.untranslated())
                .distinct()
                .toList();
        return new ImportedRules.Import(
                DocumentText.of(preface, lines.stream().map(Line::entry).toList()), untranslated);
    }

    private void comment(Line line) {
        ImportedRule rule = line.rule;
        MatchedRequests matched = rule.matched();
        if (line.pair == null) {
            String why = matched.has(Trait.LATER_DISPATCHES)
                    ? " is for a dispatch that authz does not decide."
                    : " matches no request that its chain takes.";
            line.comments.add(
                    matched.has(Trait.FORWARDS) ? DeliberateDifferences.FORWARDS : "Left out: " + rule.matcher() + why);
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
        } else if (matched.has(Trait.ENDPOINTS)) {
            line.comments.add(
                    "These are the Actuator endpoints that are exposed now. In authz.rules, the key actuator follows a change.");
        }
        if (line.pair != null && rule.problem() == null) {
            if (rule.isUnchecked()) {
                line.comments.add("Not checked in full, since that would run the application's code.");
            }
            if (rule.gainsFactors()) {
                line.comments.add(DeliberateDifferences.FACTORS);
            }
            DeliberateDifferences.ofHead(rule, line.pair, imported).ifPresent(line.comments::add);
        }
    }

    private List<RuleDraft> drafts() {
        List<RuleDraft> drafts = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            if (line.live) {
                List<String> paths = List.of(line.pair().pattern().text());
                drafts.add(RuleDraft.of("import " + i, paths, line.pair().methods(), line.rule.requirement(), null));
            }
        }
        return drafts;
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
            if (first.contains(line)) {
                continue;
            }
            line.live = false;
            ImportedRule rule = line.rule;
            if (first.stream()
                    .anyMatch(earlier -> earlier.rule.problem() != null
                            && !earlier.rule.matched().isExact())) {
                line.comments.add("Restore this once the untranslated rule above is written.");
            } else if (rule.kind() == ImportedRule.Kind.IMPLIED
                    || (rule.matched().has(Trait.ENDPOINTS) && hasLiveLine(rule))) {
                needless.add(line);
            } else if ("HEAD".equals(line.pair().method())) {
                line.comments.add("Left out: in authz the rule for GET above governs HEAD too.");
            } else {
                line.comments.add("Never reached: rules above match all of this first.");
            }
            if (first.stream().allMatch(earlier -> repeats(rule, earlier.rule))) {
                needless.add(line);
            }
        }
        lines.removeAll(needless);
    }

    private boolean hasLiveLine(ImportedRule rule) {
        return lines.stream().anyMatch(line -> line.live && line.rule.equals(rule));
    }

    private static boolean repeats(ImportedRule rule, ImportedRule earlier) {
        return earlier.requirement().equals(rule.requirement())
                && (earlier.kind() == ImportedRule.Kind.LOGIN || earlier.equals(rule));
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
        List<SourceRules> sources = List.of(new SourceRules(Set.of(), drafts()));
        Policy policy = rules.prepare(List.of(), sources, engine.environment().beans(), null, new Faults())
                .policy();
        for (Finding finding : policy.findings()) {
            if (finding.severity() == Finding.Severity.ERROR) {
                lineAt(finding.place()).ifPresent(line -> dropOrKeep(line, finding));
            }
        }
        return policy.rules().rules().stream()
                .flatMap(rule -> rule.beans().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Where a servlet is mapped, a filter may still answer. A regex keeps the rule and passes the check. */
    private void dropOrKeep(Line line, Finding refusal) {
        line.comments.add(refusal.message());
        String path = line.pair().pattern().text();
        line.live = !line.rule.permitsAll() && routes.servletFor(path).isPresent();
        if (line.live) {
            line.comments.add("It is kept, in case that it guards what a filter answers.");
            String first = path.split("/", -1)[1];
            String regex = first.matches("[\\w-]+") ? first : Pattern.quote(first);
            String kept = "/{context:" + regex + "}" + path.substring(first.length() + 1);
            line.pair = new MethodAndPattern(
                    PatternParser.parseMapping(kept), line.pair().method());
        }
    }
}
