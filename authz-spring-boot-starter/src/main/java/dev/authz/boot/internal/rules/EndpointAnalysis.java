package dev.authz.boot.internal.rules;

import dev.authz.boot.internal.routes.Route;
import dev.authz.boot.internal.routes.Routes;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Budget;
import dev.authz.core.analysis.internal.Coverage;
import dev.authz.core.analysis.internal.RuleAnalysis;
import dev.authz.core.vote.Requirement;
import dev.authz.core.web.internal.Methods;
import dev.authz.core.web.internal.PatternParser;
import dev.authz.core.web.internal.RuleEntry;
import dev.authz.core.web.internal.RuleSet;
import dev.authz.core.web.internal.UrlPattern;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/** Holds the rules against what the application serves, in both directions. */
final class EndpointAnalysis {
    private static final int OPTIONS = Methods.bit("OPTIONS");

    private final RuleSet rules;
    private final Routes routes;
    private final List<Route> endpoints;
    private final List<Route> served;
    private final Coverage coverage;
    private final List<Finding> findings;

    EndpointAnalysis(RuleSet rules, Routes routes, List<ExtraRoutes> extras, List<Finding> findings) {
        this.rules = rules;
        this.routes = routes;
        this.endpoints = Stream.concat(
                        routes.endpoints().stream(), extras.stream().flatMap(extra -> extra.endpoints().stream()))
                .toList();
        Stream<Route> open = extras.stream()
                .flatMap(extra -> Stream.concat(extra.openPaths().stream(), extra.filterPaths().stream()))
                .flatMap(path -> Routes.route(path, List.of(), "login", null).stream());
        this.served = Stream.of(endpoints.stream(), routes.otherServlets().stream(), open)
                .flatMap(Function.identity())
                .toList();
        this.coverage = new Coverage(rules, endpoints.size());
        this.findings = findings;
    }

    List<CoveredRoute> cover(Function<HandlerMethod, List<Requirement>> annotations) {
        List<CoveredRoute> covered = new ArrayList<>();
        for (Route route : endpoints) {
            List<Coverage.Share> shares = List.of();
            try {
                shares = coverage.governing(route.pattern(), route.methodBits());
            } catch (Budget.Exhausted e) {
                findings.add(
                        about(
                                route,
                                "Not analysed: the analysis ran out of budget before it could tell which rules govern this endpoint."));
            }
            covered.add(new CoveredRoute(
                    route,
                    shares,
                    route.handlerMethod() == null ? List.of() : annotations.apply(route.handlerMethod())));
        }
        return covered;
    }

    void warnOfEndpointsWithoutRule(List<CoveredRoute> covered, List<String> openPaths, boolean denied) {
        for (CoveredRoute endpoint : covered) {
            Route route = endpoint.route();
            boolean needsRule =
                    !isErrorPage(route) && !openPaths.contains(route.pattern().text());
            if (needsRule
                    && endpoint.shares().size() == 1
                    && endpoint.shares().get(0).entry() == null) {
                findings.add(about(
                        route,
                        "No rule matches this endpoint, so "
                                + (denied ? "every request to it is denied" : "the URL rules let anybody in")
                                + ". Add a rule for it."));
            }
        }
    }

    /** The container's error dispatch is not decided. The interface is in another package in each Boot line. */
    private static boolean isErrorPage(Route route) {
        HandlerMethod handler = route.handlerMethod();
        return handler != null
                && ClassUtils.getAllInterfacesForClassAsSet(handler.getBeanType()).stream()
                        .anyMatch(type -> type.getSimpleName().equals("ErrorController"));
    }

    void warnOfRulesWithoutEndpoint() {
        try {
            BitSet used = new BitSet();
            // Spring MVC answers OPTIONS for every mapping.
            served.forEach(route -> coverage.markMatching(route.pattern(), route.methodBits() | OPTIONS, used));
            for (RuleEntry entry : rules.entries()) {
                if (!used.get(entry.position())
                        && !matchesFile(entry.pattern(), entry.rule().methods())) {
                    findings.add(unused(entry));
                }
            }
        } catch (Budget.Exhausted e) {
            findings.add(
                    new Finding(
                            Finding.Severity.WARNING,
                            "authz.rules",
                            "all rules",
                            "Not analysed: the analysis ran out of budget before it could tell which rules match no endpoint."));
        }
    }

    private Finding unused(RuleEntry entry) {
        String text = entry.pattern().text();
        String servletPath = routes.servletPath();
        String contextPath = routes.contextPath();
        String withoutContext = isUnder(text, contextPath) ? text.substring(contextPath.length()) : null;
        if (withoutContext != null) {
            for (String meant : List.of(withoutContext, servletPath + withoutContext)) {
                if (isServed(meant, entry)) {
                    return RuleAnalysis.about(
                            entry,
                            Finding.Severity.ERROR,
                            "This matches nothing, because patterns start after the context path " + contextPath
                                    + ". Write " + (meant.isEmpty() ? "/" : meant) + ".");
                }
            }
        }
        if (!servletPath.isEmpty() && !isUnder(text, servletPath) && isServed(servletPath + text, entry)) {
            return RuleAnalysis.about(
                    entry,
                    Finding.Severity.ERROR,
                    "This matches nothing, because patterns include the servlet path " + servletPath + ". Write "
                            + servletPath + text + ".");
        }
        String methods = entry.rule().methodNames().isEmpty()
                ? ""
                : " for " + String.join(", ", entry.rule().methodNames());
        return RuleAnalysis.about(
                entry,
                Finding.Severity.WARNING,
                "This matches no endpoint, static resource or servlet" + methods
                        + ". Check its spelling, letter case and trailing slash, or remove it.");
    }

    private static boolean isUnder(String pattern, String prefix) {
        return !prefix.isEmpty() && (pattern + "/").startsWith(prefix + "/");
    }

    private boolean isServed(String text, RuleEntry entry) {
        UrlPattern pattern;
        try {
            pattern = PatternParser.parseMapping(text.isEmpty() ? "/" : text);
        } catch (IllegalArgumentException notAPattern) {
            return false;
        }
        int methods = entry.rule().methods();
        return matchesFile(pattern, methods)
                || served.stream()
                        .anyMatch(route -> ((route.methodBits() | OPTIONS) & methods) != 0
                                && coverage.overlap(route.pattern(), pattern));
    }

    private boolean matchesFile(UrlPattern pattern, int methods) {
        return (methods & (Methods.HEAD | OPTIONS)) != 0 && routes.staticFiles().mayMatch(pattern, coverage::overlap);
    }

    private static Finding about(Route route, String message) {
        return new Finding(
                Finding.Severity.WARNING,
                route.handler(),
                (String.join(",", route.methods()) + " " + route.pattern()).strip(),
                message);
    }
}
