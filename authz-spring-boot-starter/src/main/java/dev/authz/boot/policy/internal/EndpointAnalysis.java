package dev.authz.boot.policy.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.route.internal.ApplicationRoutes;
import dev.authz.boot.route.internal.ControllerMethod;
import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.text.internal.WorkBudget;
import dev.authz.core.vote.Requirement;
import java.util.ArrayList;
import java.util.List;
import org.springframework.util.ClassUtils;

/** Works out which rules govern each endpoint, and adds a warning to the findings for each gap. */
record EndpointAnalysis(Policy policy, ApplicationRoutes routes, List<Finding> findings) {
    List<CoveredRoute> cover(List<Route> endpoints, MethodRequirements secured) {
        EndpointCoverage coverage = new EndpointCoverage(policy.rules(), endpoints.size());
        List<CoveredRoute> covered = new ArrayList<>();
        for (Route route : endpoints) {
            List<EndpointCoverage.Share> shares = List.of();
            try {
                shares = coverage.governing(
                        route.pattern(), route.methodBits(), entry -> ShorthandKey.takes(entry, route));
            } catch (WorkBudget.Exhausted e) {
                warn(
                        route,
                        "Not analysed: the analysis ran out of budget before it could tell which rules govern this endpoint.");
            }
            ControllerMethod controller = route.controller();
            List<Requirement> annotations =
                    controller == null ? List.of() : secured.requirementsOf(controller.beanType(), controller.method());
            covered.add(new CoveredRoute(route, shares, annotations));
        }
        return covered;
    }

    void warnIfWithoutRule(CoveredRoute endpoint, List<String> openPaths, Bridge bridge) {
        Route route = endpoint.route();
        boolean needsRule =
                !isErrorPage(route) && !openPaths.contains(route.pattern().text());
        if (needsRule
                && endpoint.shares().size() == 1
                && endpoint.shares().get(0).entry() == null) {
            String unlessDenied = isOpenByBridge(route, bridge)
                    ? "the URL rules let anybody in"
                    : "only Spring Security's own rules guard it";
            boolean denied = policy.engine().voting().rejectPublicInvocations();
            String outcome = denied ? "every request to it is denied" : unlessDenied;
            warn(route, "No rule matches this endpoint, so " + outcome + ". Add a rule for it.");
        }
    }

    static boolean isOpenByBridge(Route route, Bridge bridge) {
        return bridge.forecast(route).answer().apply(Authentication.anonymous()) == Truth.TRUE;
    }

    /** The rules decide a forward too, so an open page is of no use if it forwards to a path that is closed. */
    void warnOfClosedForward(Route route) {
        String target = route.forward().orElse(null);
        if (target != null
                && route.pattern().isLiteral()
                && policy.foresee("GET", route.pattern().text(), Authentication.anonymous()) == Truth.TRUE
                && !target.startsWith("/WEB-INF/")
                && policy.foresee("GET", target, Authentication.anonymous()) == Truth.FALSE) {
            warn(
                    route,
                    "This is open to all, but forwards to " + target + ", which is not. Add " + target
                            + " to its rule.");
        }
    }

    /** A rule may name one spelling of a path variable, where the handler accepts others that authz cannot work out. */
    void warnOfUnknownSpellings(CoveredRoute endpoint) {
        // Under a single rule, every spelling gets the same answer.
        if (endpoint.shares().size() < 2) {
            return;
        }
        Route route = endpoint.route();
        routes.segmentsWithUnknownSpellings(route).forEach((index, reading) -> {
            String message = route.handler() + " reads " + reading
                    + ", so another spelling of the same value may pass this rule by. Check the value on the handler with @PreAuthorize.";
            for (EndpointCoverage.Share share : endpoint.shares()) {
                RuleEntry entry = share.entry();
                if (entry != null
                        && !Engine.isPermitAll(entry.getAttributes())
                        && entry.restrictsSegment(route.pattern(), index)
                        && !hasOwnHandler(share.path(), index)) {
                    findings.add(entry.finding(Finding.Severity.WARNING, message));
                }
            }
        });
    }

    /** A word such as "me" beside /users/{user} goes to another handler, and so is no spelling of the variable. */
    private boolean hasOwnHandler(String path, int index) {
        return routes.endpoints().stream()
                .anyMatch(other -> other.pattern().segments().size() > index
                        && other.pattern().segments().get(index) instanceof Segment.Fixed
                        && other.pattern().matches(path));
    }

    /** The error dispatch needs no rule. ErrorController is matched by name, since Boot 3 and 4 have it in different packages. */
    static boolean isErrorPage(Route route) {
        return route.controller() != null
                && ClassUtils.getAllInterfacesForClassAsSet(route.controller().beanType()).stream()
                        .anyMatch(type -> type.getSimpleName().equals("ErrorController"));
    }

    private void warn(Route route, String message) {
        String endpoint = (String.join(",", route.methods()) + " " + route.pattern()).strip();
        findings.add(new Finding(Finding.Severity.WARNING, route.handler(), endpoint, message));
    }
}
