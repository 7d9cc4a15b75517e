package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.ApplicationRoutes;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.policy.internal.Policy;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A policy, with the endpoints that it governs in this application. */
public record ReviewedPolicy(Policy policy, List<CoveredRoute> endpoints, ApplicationRoutes routes) {
    /** The controller methods among which the web framework would pick, going by method and path alone. */
    public List<CoveredRoute> handlersOf(String method, String path) {
        String other = policy.otherReading(path);
        List<CoveredRoute> all = endpoints.stream()
                .filter(endpoint -> (endpoint.route().methodBits() & HttpMethods.bit(method)) != 0
                        && (endpoint.isControllerFor(path) || (other != null && endpoint.isControllerFor(other))))
                .toList();
        if (all.isEmpty()) {
            return all;
        }
        Comparator<CoveredRoute> preference =
                Comparator.comparing(endpoint -> endpoint.route().pattern().text(), routes.preferenceFor(path));
        CoveredRoute best = Collections.min(all, preference);
        return all.stream().filter(each -> preference.compare(each, best) == 0).toList();
    }
}
