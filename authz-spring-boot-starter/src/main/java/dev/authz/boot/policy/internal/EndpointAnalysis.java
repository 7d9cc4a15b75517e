package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.text.internal.WorkBudget;
import dev.authz.core.vote.Requirement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/** Works out which rules govern each endpoint, and warns of an endpoint that has none. */
record EndpointAnalysis(List<Route> endpoints, EndpointCoverage coverage, List<Finding> findings) {

    List<CoveredRoute> cover(Function<HandlerMethod, List<Requirement>> annotations) {
        List<CoveredRoute> covered = new ArrayList<>();
        for (Route route : endpoints) {
            List<EndpointCoverage.Share> shares = List.of();
            try {
                shares = coverage.governing(
                        route.pattern(), route.methodBits(), entry -> ShorthandKey.takes(entry, route));
            } catch (WorkBudget.Exhausted e) {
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

    void warnOfEndpointsWithoutRule(
            List<CoveredRoute> covered, List<String> openPaths, boolean denied, ForeignRules foreign) {
        for (CoveredRoute endpoint : covered) {
            Route route = endpoint.route();
            boolean needsRule =
                    !isErrorPage(route) && !openPaths.contains(route.pattern().text());
            if (needsRule
                    && endpoint.shares().size() == 1
                    && endpoint.shares().get(0).entry() == null) {
                Truth theirs = foreign.of(route).answer().apply(Authentication.anonymous());
                findings.add(about(
                        route,
                        "No rule matches this endpoint, so "
                                + (denied
                                        ? "every request to it is denied"
                                        : theirs == Truth.TRUE
                                                ? "the URL rules let anybody in"
                                                : "only Spring Security's own rules guard it")
                                + ". Add a rule for it."));
            }
        }
    }

    /** A forward is decided too, so a page that is open may lead to a file that is not. */
    void warnOfClosedForwards(Policy policy) {
        Authentication anonymous = Authentication.anonymous();
        for (Route route : endpoints) {
            route.forward()
                    .filter(target -> route.pattern().isLiteral()
                            && policy.foresee("GET", route.pattern().text(), anonymous) == Truth.TRUE
                            && !target.startsWith("/WEB-INF/")
                            && policy.foresee("GET", target, anonymous) == Truth.FALSE)
                    .ifPresent(target -> findings.add(about(
                            route,
                            "This is open to all, but forwards to " + target + ", which is not. Add " + target
                                    + " to its rule.")));
        }
    }

    /** The container's error dispatch is not decided. The interface is in another package in each Boot line. */
    static boolean isErrorPage(Route route) {
        HandlerMethod handler = route.handlerMethod();
        return handler != null
                && ClassUtils.getAllInterfacesForClassAsSet(handler.getBeanType()).stream()
                        .anyMatch(type -> type.getSimpleName().equals("ErrorController"));
    }

    private static Finding about(Route route, String message) {
        return new Finding(
                Finding.Severity.WARNING,
                route.handler(),
                (String.join(",", route.methods()) + " " + route.pattern()).strip(),
                message);
    }
}
