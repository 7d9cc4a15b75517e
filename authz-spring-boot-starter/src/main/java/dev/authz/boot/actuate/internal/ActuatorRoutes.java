package dev.authz.boot.actuate.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.policy.internal.ShorthandKey;
import dev.authz.boot.route.internal.ExtraRoutes;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.actuate.endpoint.web.ExposableWebEndpoint;
import org.springframework.boot.actuate.endpoint.web.WebEndpointsSupplier;
import org.springframework.boot.actuate.endpoint.web.WebOperation;
import org.springframework.boot.actuate.endpoint.web.WebOperationRequestPredicate;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Lists Actuator's paths, also on a management port, and warns if the endpoint {@code authz} is open to anonymous callers. */
record ActuatorRoutes(
        Environment environment,
        ObjectProvider<WebEndpointsSupplier> exposed,
        MvcRoutes routes,
        ObjectProvider<RequestSimulator> simulator,
        Bridge bridge)
        implements ExtraRoutes, PolicyCheck {

    /** On the application's own port, Actuator's endpoints are among Spring MVC's mappings already. */
    @Override
    public List<Route> endpoints() {
        if (!hasOwnPort()) {
            return List.of();
        }
        List<Route> all = new ArrayList<>();
        Route.of(basePath(), List.of("GET"), "Actuator root web endpoint")
                .filter(links -> !basePath().isEmpty())
                .ifPresent(all::add);
        for (ExposableWebEndpoint endpoint : webEndpoints()) {
            for (WebOperation operation : endpoint.getOperations()) {
                WebOperationRequestPredicate request = operation.getRequestPredicate();
                List<String> methods = List.of(request.getHttpMethod().name());
                String handler = "Actuator web endpoint '" + endpoint.getEndpointId() + "'";
                Route.of(basePath() + "/" + request.getPath(), methods, handler).ifPresent(all::add);
            }
        }
        return all;
    }

    @Override
    public List<Finding> check(Policy policy) {
        return webEndpoints().stream()
                .filter(endpoint -> endpoint.getEndpointId().toString().equals(AuthzEndpoint.ID))
                .flatMap(endpoint -> warnIfOpen(basePath() + "/" + endpoint.getRootPath(), policy).stream())
                .toList();
    }

    private Optional<Finding> warnIfOpen(String root, Policy policy) {
        for (String view : List.of("", "/explain", "/matrix", "/compare", "/import")) {
            String path = root + view;
            Truth byBridge =
                    isOpen(path, policy) ? bridge.foresee("GET", path, Authentication.anonymous()) : Truth.FALSE;
            if (byBridge != Truth.FALSE) {
                String who = byBridge == Truth.TRUE ? "An" : "Unless Spring Security keeps them out, an";
                String can = anonymousByOurRules(path, policy) == Truth.UNKNOWN ? "may be able to" : "can";
                String message = who + " anonymous caller " + can + " reach " + path
                        + ", which shows every rule and user name. Put a rule that needs a role for it and its sub-paths above the broader ones.";
                String place = "management.endpoints.web.exposure.include";
                return Optional.of(new Finding(Finding.Severity.WARNING, place, AuthzEndpoint.ID, message));
            }
        }
        return Optional.empty();
    }

    /** Asks about the Actuator endpoint, and not about a handler of the application that has the same path on another port. */
    private static Truth anonymousByOurRules(String path, Policy policy) {
        Route route = Route.of(path, List.of("GET"), AuthzEndpoint.ID).orElseThrow();
        try {
            List<EndpointCoverage.Share> shares = new EndpointCoverage(policy.rules(), 1)
                    .governing(route.pattern(), HttpMethods.GET, entry -> ShorthandKey.takes(entry, route));
            return shares.stream()
                    .map(share -> Objects.requireNonNullElse(
                            share.entry(), policy.rules().unmatched()))
                    .map(rule -> policy.engine().foresee(rule, Authentication.anonymous()))
                    .reduce(Truth::agreed)
                    .orElse(Truth.UNKNOWN);
        } catch (WorkBudget.Exhausted e) {
            return Truth.UNKNOWN;
        }
    }

    private boolean isOpen(String path, Policy policy) {
        RequestSimulator real = simulator.getObject();
        return real.rules().mode().basis() == PolicyMode.Basis.RULE_LIST
                ? anonymousByOurRules(path, policy) != Truth.FALSE
                : real.decide("GET", path, Authentication.anonymous(), "192.0.2.1")
                        .isGranted();
    }

    private Collection<ExposableWebEndpoint> webEndpoints() {
        return isServed() ? exposed.getObject().getEndpoints() : List.of();
    }

    boolean isServed() {
        return exposed.getIfUnique() != null && ManagementPortType.get(environment) != ManagementPortType.DISABLED;
    }

    boolean hasOwnPort() {
        return ManagementPortType.get(environment) == ManagementPortType.DIFFERENT;
    }

    String basePath() {
        String base = Binder.get(environment)
                .bind("management.endpoints.web.base-path", String.class)
                .orElse("/actuator");
        return (hasOwnPort() ? "" : routes.servletPath()) + base.replaceFirst("/$", "");
    }
}
