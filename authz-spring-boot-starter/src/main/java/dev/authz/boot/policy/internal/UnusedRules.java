package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.ApplicationRoutes;
import dev.authz.boot.route.internal.ExtraRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the patterns that match nothing in the application. If the cause is the context path or servlet path, the finding gives the right pattern. */
final class UnusedRules {
    // Spring MVC answers OPTIONS for every mapping.
    private static final int OPTIONS = HttpMethods.bit("OPTIONS");

    private final RuleSet rules;
    private final ApplicationRoutes routes;
    private final EndpointCoverage coverage;
    private final String servletPath;
    private final List<Route> specific = new ArrayList<>();
    // Routes such as *.jsp match so many paths that a match with one does not show a rule to be right.
    private final List<Route> catchAlls = new ArrayList<>();

    UnusedRules(RuleSet rules, ApplicationRoutes routes, List<Route> endpoints, List<ExtraRoutes> extras) {
        this.rules = rules;
        this.routes = routes;
        this.coverage = new EndpointCoverage(rules, endpoints.size());
        this.servletPath = routes.servletPath();
        List<Route> served = new ArrayList<>(endpoints);
        served.addAll(routes.otherServlets());
        extras.stream()
                .flatMap(extra -> Stream.concat(extra.openPaths().stream(), extra.filterPaths().stream()))
                .forEach(path -> Route.of(path, List.of(), "a filter").ifPresent(served::add));
        served.forEach(route -> (isCatchAll(route.pattern().text()) ? catchAlls : specific).add(route));
    }

    private boolean isCatchAll(String pattern) {
        String own = isUnder(pattern, servletPath) ? pattern.substring(servletPath.length()) : pattern;
        return own.startsWith("/**") || own.startsWith("/{*");
    }

    /** Leaves out the patterns that are reported as dead, which the index may not hold. */
    List<Finding> find(List<Finding> known) {
        Set<List<String>> reported = known.stream()
                .map(finding -> List.of(finding.place(), finding.text()))
                .collect(Collectors.toSet());
        try {
            Set<String> used = patternsMatching(specific);
            Set<String> caught = patternsMatching(catchAlls);
            return rules.entries().stream()
                    .filter(entry -> entry.rule().draft().shorthand() == null
                            && !used.contains(entry.pattern().text())
                            && !reported.contains(List.of(entry.place(), "path: " + entry.pattern())))
                    .flatMap(entry ->
                            check(entry, caught.contains(entry.pattern().text())).stream())
                    .toList();
        } catch (WorkBudget.Exhausted e) {
            String message =
                    "Not analysed: the analysis ran out of budget before it could tell which rules match no endpoint.";
            return List.of(new Finding(Finding.Severity.WARNING, "authz.rules", "all rules", message));
        }
    }

    private Set<String> patternsMatching(List<Route> served) {
        BitSet positions = new BitSet();
        served.forEach(route -> coverage.markMatching(route.pattern(), route.methodBits() | OPTIONS, positions));
        List<RuleEntry> entries = rules.entries();
        return positions.stream()
                .mapToObj(position -> entries.get(position).pattern().text())
                .collect(Collectors.toSet());
    }

    private Optional<Finding> check(RuleEntry entry, boolean caught) {
        int methods = entry.methods();
        Truth file = matchesFile(entry.pattern(), methods);
        if (file == Truth.TRUE) {
            return Optional.empty();
        }
        for (Map.Entry<String, String> meant :
                corrections(entry.pattern().text()).entrySet()) {
            if (isServed(meant.getKey(), methods, !caught)) {
                return Optional.of(entry.finding(
                        caught ? Finding.Severity.WARNING : Finding.Severity.ERROR,
                        "This matches " + (caught ? "only a catch-all" : "nothing") + ", because " + meant.getValue()
                                + ". Write " + meant.getKey() + "."));
            }
        }
        if (caught || file == Truth.UNKNOWN) {
            return Optional.empty();
        }
        List<String> names = entry.rule().methodNames();
        String forMethods = names.isEmpty() ? "" : " for " + String.join(", ", names);
        StringBuilder message = new StringBuilder("This matches no endpoint, static resource or servlet" + forMethods);
        message.append(". Check its spelling, letter case and trailing slash. It may still guard what ");
        routes.unlisted().forEach(name -> message.append(name).append(", whose paths cannot be listed, or "));
        return Optional.of(entry.finding(Finding.Severity.WARNING, message + "a filter answers."));
    }

    /** The patterns that the author may have meant, each with the reason. */
    private Map<String, String> corrections(String text) {
        Map<String, String> meant = new LinkedHashMap<>();
        String contextPath = routes.contextPath();
        if (isUnder(text, contextPath)) {
            String rest = text.substring(contextPath.length());
            for (String path : List.of(rest, servletPath + rest)) {
                meant.put(path.isEmpty() ? "/" : path, "patterns start after the context path " + contextPath);
            }
        }
        if (!servletPath.isEmpty() && !isUnder(text, servletPath)) {
            meant.put(servletPath + text, "patterns include the servlet path " + servletPath);
        }
        return meant;
    }

    private static boolean isUnder(String pattern, String prefix) {
        return !prefix.isEmpty() && (pattern + "/").startsWith(prefix + "/");
    }

    private boolean isServed(String text, int methods, boolean catchAllsCount) {
        UrlPattern pattern;
        try {
            pattern = PatternParser.parseMapping(text);
        } catch (IllegalArgumentException notAPattern) {
            return false;
        }
        return matchesFile(pattern, methods) == Truth.TRUE
                || Stream.concat(specific.stream(), catchAllsCount ? catchAlls.stream() : Stream.empty())
                        .anyMatch(route -> ((route.methodBits() | OPTIONS) & methods) != 0
                                && coverage.overlap(route.pattern(), pattern));
    }

    private Truth matchesFile(UrlPattern pattern, int methods) {
        return (methods & (HttpMethods.HEAD | OPTIONS)) == 0
                ? Truth.FALSE
                : routes.matchesStaticFile(pattern, coverage::overlap);
    }
}
