package dev.authz.boot.route.internal;

import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import java.util.List;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * A path pattern and HTTP methods that the application answers.
 *
 * @param pattern the path after the context path, servlet path included
 * @param methods the names of the HTTP methods; empty for all
 * @param handler a few words that name the handler in messages
 * @param controller the controller method, if the handler is one
 * @param behind what else is known to serve the route: a handler object, a repository's interface, or the mapping of functional routes
 * @param forward the path to which the handler forwards every request, as the welcome page does
 */
public record Route(
        UrlPattern pattern,
        List<String> methods,
        String handler,
        @Nullable ControllerMethod controller,
        @Nullable Object behind,
        Optional<String> forward) {
    private static final Log log = LogFactory.getLog(Route.class);

    /** Returns nothing, and logs a warning, if the pattern cannot be parsed. */
    public static Optional<Route> of(String pattern, List<String> methods, String handler) {
        try {
            UrlPattern parsed = PatternParser.parseMapping(pattern.startsWith("/") ? pattern : "/" + pattern);
            return Optional.of(new Route(parsed, methods, handler, null, null, Optional.empty()));
        } catch (IllegalArgumentException e) {
            log.warn("The mapping " + pattern + " of " + handler + " is left out of the analysis. " + e.getMessage());
            return Optional.empty();
        }
    }

    Route servedBy(@Nullable ControllerMethod controller, @Nullable Object behind) {
        return new Route(pattern, methods, handler, controller, behind, forward);
    }

    public int methodBits() {
        return HttpMethods.governedBy(methods);
    }
}
