package dev.authz.boot.route.internal;

import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.UrlPattern;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.method.HandlerMethod;

/**
 * Something that answers requests.
 *
 * @param pattern its path after the context path, servlet path included
 * @param methods the names of its HTTP methods; empty for all
 * @param handler a few words that name it
 * @param handlerMethod the controller method, if it is one
 */
public record Route(
        UrlPattern pattern,
        List<String> methods,
        String handler,
        @Nullable HandlerMethod handlerMethod) {
    public int methodBits() {
        return HttpMethods.governedBy(methods);
    }
}
