package dev.authz.boot.route.internal;

import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.UrlPattern;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.ParameterizableViewController;

/**
 * Something that answers requests.
 *
 * @param pattern its path after the context path, servlet path included
 * @param methods the names of its HTTP methods; empty for all
 * @param handler a few words that name it
 * @param handlerMethod the controller method, if it is one
 * @param behind what else is known to serve it: a handler object, a repository's interface, or the mapping of functional routes
 */
public record Route(
        UrlPattern pattern,
        List<String> methods,
        String handler,
        @Nullable HandlerMethod handlerMethod,
        @Nullable Object behind) {
    Route servedBy(Object behind) {
        return new Route(pattern, methods, handler, handlerMethod, behind);
    }

    /** The path to which a view controller forwards, as the welcome page does. */
    public Optional<String> forward() {
        return Optional.ofNullable(behind instanceof ParameterizableViewController view ? view.getViewName() : null)
                .filter(name -> name.startsWith("forward:"))
                .map(name -> StringUtils.applyRelativePath(
                        name.startsWith("forward:/") ? "" : pattern.text(), name.substring("forward:".length())));
    }

    public int methodBits() {
        return HttpMethods.governedBy(methods);
    }
}
