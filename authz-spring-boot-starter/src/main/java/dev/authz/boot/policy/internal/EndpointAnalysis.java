package dev.authz.boot.policy.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.route.internal.ControllerMethod;
import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayList;
import java.util.List;
import org.springframework.util.ClassUtils;

/** Works out which rules govern each endpoint, and warns of an endpoint that has none. */
record EndpointAnalysis(List<Route> endpoints, EndpointCoverage coverage, List<Finding> findings) {

    List<CoveredRoute> cover(MethodRequirements secured) {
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
            ControllerMethod controller = route.controller();
            covered.add(new CoveredRoute(
                    route,
                    shares,
                    controller == null
                            ? List.of()
                            : secured.requirementsOf(controller.beanType(), controller.method())));
        }
        return covered;
    }

    void warnOfEndpointsWithoutRule(List<CoveredRoute> covered, List<String> openPaths, boolean denied, Bridge bridge) {
        for (CoveredRoute endpoint : covered) {
            Route route = endpoint.route();
            boolean needsRule =
                    !isErrorPage(route) && !openPaths.contains(route.pattern().text());
            if (needsRule
                    && endpoint.shares().size() == 1
                    && endpoint.shares().get(0).entry() == null) {
                Truth theirs = bridge.forecast(route).answer().apply(Authentication.anonymous());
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

    /** The rules decide a forward too, so an open page is of no use if it forwards to a path that is closed. */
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

    /** The error dispatch needs no rule. ErrorController is matched by name, since Boot 3 and 4 have it in different packages. */
    static boolean isErrorPage(Route route) {
        return route.controller() != null
                && ClassUtils.getAllInterfacesForClassAsSet(route.controller().beanType()).stream()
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
