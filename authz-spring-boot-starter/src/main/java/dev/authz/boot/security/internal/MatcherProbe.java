package dev.authz.boot.security.internal;

import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.servlet.internal.decision.ImaginedRequest;
import dev.authz.boot.unpublished.internal.RequestMatchers;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.util.UriUtils;

/** Puts example requests to a matcher of Spring Security's or Boot's. */
record MatcherProbe(MvcRoutes routes, WebApplicationContext context) {
    private static final List<String> SERVER_CONTEXTS = List.of(
            "org.springframework.boot.web.server.context.WebServerApplicationContext",
            "org.springframework.boot.web.context.WebServerApplicationContext");

    record Example(String method, String path, boolean taken) {
        boolean isIn(List<MethodAndPattern> pairs) {
            return pairs.stream().anyMatch(pair -> pair.matches(method, path));
        }
    }

    /** What the matcher says to requests in and around some pairs. It throws what the matcher does. */
    List<Example> answers(RequestMatcher matcher, Collection<MethodAndPattern> pairs, boolean findsHandlers) {
        ServletContext container = container();
        List<String> methods = Stream.concat(
                        Stream.of("GET", "HEAD", "POST"), pairs.stream().flatMap(pair -> pair.methods().stream()))
                .distinct()
                .toList();
        return Stream.concat(
                        pairs.stream().flatMap(MethodAndPattern::examples),
                        Stream.of("/", "/x", routes.servletPath() + "/x"))
                .distinct()
                .filter(path -> routes.servletFor(path).isPresent())
                .flatMap(path -> methods.stream()
                        .map(method -> new Example(
                                method, path, matcher.matches(request(method, path, container, findsHandlers)))))
                .toList();
    }

    void touch(RequestMatcher matcher) {
        matcher.matches(request("GET", routes.servletPath() + "/x", container(), false));
    }

    /** Finding a handler would run the predicates of functional routes, which are the application's code. */
    boolean mayFindHandlers() {
        return routes.handlerMappings().stream()
                .noneMatch(mapping ->
                        mapping instanceof RouterFunctionMapping functional && functional.getRouterFunction() != null);
    }

    private HttpServletRequest request(String method, String path, ServletContext container, boolean findsHandlers) {
        return new HttpServletRequestWrapper(
                new ImaginedRequest(method, UriUtils.encodePath(path, StandardCharsets.UTF_8), "192.0.2.1", routes)
                        .asRequest(Authentication.anonymous(), RoleHierarchy.of(), null)) {
            @Override
            public ServletContext getServletContext() {
                return container;
            }

            /** When the look-up fails, that matcher goes by its pattern alone. */
            @Override
            public @Nullable Object getAttribute(String name) {
                if (!findsHandlers && name.equals(RequestMatchers.HANDLER_LOOKUP)) {
                    throw new IllegalStateException("No handler is looked for");
                }
                return super.getAttribute(name);
            }
        };
    }

    /** Not the real ServletContext, for which a matcher would keep what it works out now. */
    private ServletContext container() {
        ServletContext real = Objects.requireNonNull(context.getServletContext());
        return (ServletContext) Proxy.newProxyInstance(
                ServletContext.class.getClassLoader(),
                new Class<?>[] {ServletContext.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "equals" -> proxy == arguments[0];
                    case "getAttribute" ->
                        WebApplicationContext.ROOT_WEB_APPLICATION_CONTEXT_ATTRIBUTE.equals(arguments[0])
                                ? context
                                : real.getAttribute((String) arguments[0]);
                    default -> ReflectionUtils.invokeMethod(method, real, arguments);
                });
    }

    /** A probe whose requests seem to come to a separate management port, which does not run yet. */
    MatcherProbe onManagementPort() {
        ClassLoader loader = context.getClassLoader();
        String server = SERVER_CONTEXTS.stream()
                .filter(name -> ClassUtils.isPresent(name, loader))
                .findFirst()
                .orElseThrow();
        return new MatcherProbe(routes, (WebApplicationContext) Proxy.newProxyInstance(
                loader,
                new Class<?>[] {WebApplicationContext.class, ClassUtils.resolveClassName(server, loader)},
                (proxy, method, arguments) -> method.getName().equals("getServerNamespace")
                        ? "management"
                        : ReflectionUtils.invokeMethod(method, context, arguments)));
    }
}
