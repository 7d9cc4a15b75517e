package dev.authz.boot.route.internal;

import dev.authz.boot.unpublished.internal.MvcMappings;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.Shorthand;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.util.pattern.PathPatternParser;

/** Works out which other endpoints may get requests that a controller method's mapping also matches. */
public final class CompetingRoutes {
    private static final Comparator<UrlPattern> SPECIFICITY =
            Comparator.comparing(pattern -> PathPatternParser.defaultInstance.parse(pattern.text()));

    private final MvcRoutes routes;
    private final Map<ControllerMethod, HandlerMapping> mappings = new HashMap<>();
    // The handlers whose mapping also asks for a parameter, a header, a media type or an API version.
    private final Set<ControllerMethod> conditional = new HashSet<>();

    public CompetingRoutes(MvcRoutes routes) {
        this.routes = routes;
        MvcRoutes.delegates(routes.handlerMappings()).forEach(mapping -> {
            if (mapping instanceof RequestMappingInfoHandlerMapping annotated) {
                annotated.getHandlerMethods().forEach((info, handler) -> {
                    ControllerMethod controller = new MvcControllerMethod(handler);
                    mappings.put(controller, mapping);
                    if (MvcMappings.hasFurtherConditions(info)) {
                        conditional.add(controller);
                    }
                });
            }
        });
    }

    /** The patterns of the endpoints that pass a test. Each comes with the other routes that may take some of its requests. */
    public List<Shorthand.Part> partsOf(Predicate<Route> test) {
        List<Route> others = routes.endpoints().stream().filter(test.negate()).toList();
        List<Shorthand.Rival> servlets = routes.otherServlets().stream()
                .filter(servlet -> !servlet.pattern().text().equals("/**"))
                .map(servlet -> new Shorthand.Rival(
                        servlet.pattern(), HttpMethods.ALL, routes.servletPath().isEmpty()))
                .toList();
        Comparator<Route> order = Comparator.comparing(
                        (Route route) -> !route.pattern().isLiteral())
                .thenComparing(
                        Route::pattern, routes.matching().ant() ? Comparator.comparing(UrlPattern::text) : SPECIFICITY);
        List<Shorthand.Part> parts = new ArrayList<>();
        for (Route own : routes.endpoints().stream().filter(test).sorted(order).toList()) {
            pathsDecidedFor(own.pattern()).forEach(pattern -> {
                List<Shorthand.Rival> rivals = new ArrayList<>(servlets);
                others.forEach(other -> rivalsOf(own, other).forEach(rivals::add));
                if (mayGoElsewhere(own, pattern)) {
                    rivals.add(new Shorthand.Rival(pattern, methodsOf(own), false));
                }
                rivals.removeIf(rival -> !EndpointCoverage.mayOverlap(pattern, rival.pattern()));
                parts.add(new Shorthand.Part(pattern, methodsOf(own), List.copyOf(rivals)));
            });
        }
        return parts;
    }

    /** Where a trailing slash is optional, a request for a mapping that ends in one is also decided without it. */
    private Stream<UrlPattern> pathsDecidedFor(UrlPattern pattern) {
        String text = pattern.text();
        return routes.matching().optionalSlash() && text.length() > 1 && text.endsWith("/")
                ? Stream.of(pattern, PatternParser.parseMapping(text.substring(0, text.length() - 1)))
                : routes.matching().spellingsOf(pattern);
    }

    /** Whether a request that matches the pattern may reach no handler, or a handler that a test slice has not loaded. */
    private boolean mayGoElsewhere(Route own, UrlPattern reading) {
        return conditional.contains(own.controller())
                || reading.text().length() < own.pattern().text().length()
                || !(routes.areComplete() || reading.isLiteral());
    }

    /** Spring MVC answers OPTIONS itself, unless a mapping names it. */
    private static int methodsOf(Route route) {
        return route.methods().isEmpty() ? HttpMethods.ALL & ~HttpMethods.bit("OPTIONS") : route.methodBits();
    }

    private Stream<Shorthand.Rival> rivalsOf(Route own, Route other) {
        int order = preference(own, other);
        if ((methodsOf(own) & methodsOf(other)) == 0 || (order < 0 && !conditional.contains(own.controller()))) {
            return Stream.empty();
        }
        boolean sure = order > 0 && !conditional.contains(other.controller());
        Stream<UrlPattern> spellings = routes.matching().spellingsOf(other.pattern());
        return spellings.map(pattern -> new Shorthand.Rival(pattern, methodsOf(other), sure));
    }

    /** Negative if the first route gets a request that both match, positive if the second does, and zero if that is not known. */
    private int preference(Route one, Route other) {
        if (!Objects.equals(mappings.get(one.controller()), mappings.get(other.controller()))) {
            return 0;
        }
        int literal = Boolean.compare(other.pattern().isLiteral(), one.pattern().isLiteral());
        return literal != 0 || routes.matching().ant() ? literal : SPECIFICITY.compare(one.pattern(), other.pattern());
    }
}
