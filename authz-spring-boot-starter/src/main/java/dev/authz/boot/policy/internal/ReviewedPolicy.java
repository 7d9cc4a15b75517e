package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.PathMatching;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.policy.internal.Policy;
import java.util.Comparator;
import java.util.List;

/** A policy, with the endpoints that it governs in this application. */
public record ReviewedPolicy(Policy policy, List<CoveredRoute> endpoints, PathMatching matching) {
    /** The controller methods among which Spring MVC would pick, going by method and path alone. */
    public List<CoveredRoute> handlersOf(String method, String path) {
        Comparator<CoveredRoute> specific =
                Comparator.comparing(endpoint -> endpoint.route().pattern().text(), matching.preference(path));
        String other = policy.otherReading(path);
        List<CoveredRoute> all = endpoints.stream()
                .filter(endpoint -> endpoint.route().handlerMethod() != null
                        && (endpoint.route().methodBits() & HttpMethods.bit(method)) != 0
                        && (endpoint.route().pattern().matches(path)
                                || (other != null && endpoint.route().pattern().matches(other))))
                .sorted(specific)
                .toList();
        return all.stream()
                .filter(each -> specific.compare(each, all.get(0)) == 0)
                .toList();
    }
}
