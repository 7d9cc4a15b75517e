package dev.authz.boot.policy.internal;

import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.policy.internal.Policy;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.springframework.web.util.pattern.PathPatternParser;

/** A policy, with the endpoints that it governs in this application. */
public record ReviewedPolicy(Policy policy, List<CoveredRoute> endpoints) {
    /** The controller method that Spring MVC would pick, going by method and path alone. */
    public Optional<CoveredRoute> handlerOf(String method, String path) {
        return endpoints.stream()
                .filter(endpoint -> endpoint.route().handlerMethod() != null
                        && (endpoint.route().methodBits() & HttpMethods.bit(method)) != 0
                        && endpoint.route().pattern().matches(path))
                .min(Comparator.comparing(endpoint -> PathPatternParser.defaultInstance.parse(
                        endpoint.route().pattern().text())));
    }
}
