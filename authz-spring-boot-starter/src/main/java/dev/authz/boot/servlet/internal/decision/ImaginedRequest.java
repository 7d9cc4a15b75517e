package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.ServletMatch;
import dev.authz.boot.servlet.internal.request.ReplayableForm;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.NamedPrincipal;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.util.UriUtils;

/** A request that has a method, a URL and an address, and no body. It has headers and a session only if they are lent. */
public record ImaginedRequest(String method, String target, String remoteAddress, MvcRoutes routes) {
    static final String MARK = ImaginedRequest.class.getName();

    String uri() {
        return target.split("\\?", 2)[0];
    }

    private @Nullable String query() {
        return target.contains("?") ? target.split("\\?", 2)[1] : null;
    }

    private Map<String, String[]> parameters() {
        return ReplayableForm.parse(query(), StandardCharsets.UTF_8);
    }

    /** A proxy, since the interface has some seventy methods and spring-test may be absent. */
    public HttpServletRequest asRequest(
            Authentication caller, RoleHierarchy hierarchy, @Nullable HttpServletRequest page) {
        Map<Object, @Nullable Object> attributes = new HashMap<>(Map.of(MARK, true));
        Supplier<ServletMatch> servlet = SingletonSupplier.of(() -> {
            String path = UriUtils.decode(uri(), StandardCharsets.UTF_8);
            return routes.servletFor(path).orElse(new ServletMatch("default", "/", path));
        });
        return proxy(HttpServletRequest.class, (proxy, called, arguments) -> switch (called.getName()) {
            case "getMethod" -> method;
            case "getRequestURI" -> uri();
            case "getServletPath" -> servlet.get().servletPath();
            case "getPathInfo" -> servlet.get().pathInfo();
            case "getHttpServletMapping" -> servlet.get();
            case "getServletContext" -> routes.servletContext();
            case "getCharacterEncoding" -> StandardCharsets.UTF_8.name();
            case "getAttribute" -> attributes.get(arguments[0]);
            case "setAttribute" -> attributes.put(arguments[0], arguments[1]);
            case "removeAttribute" -> attributes.remove(arguments[0]);
            case "getContextPath" -> "";
            case "getQueryString" -> query();
            case "getParameterMap" -> parameters();
            case "getParameterNames" -> Collections.enumeration(parameters().keySet());
            case "getParameterValues" -> parameters().get((String) arguments[0]);
            case "getParameter" -> parameters().getOrDefault((String) arguments[0], new String[1])[0];
            case "getRemoteAddr", "getRemoteHost" -> remoteAddress;
            case "getScheme" -> "http";
            case "getServerName" -> "localhost";
            case "getDispatcherType" -> DispatcherType.REQUEST;
            case "getLocale" -> Locale.ROOT;
            case "getRemoteUser" -> caller.isAnonymous() ? null : caller.getName();
            case "getUserPrincipal" -> caller.isAnonymous() ? null : new NamedPrincipal(caller.getName());
            case "isUserInRole" ->
                caller.isAuthenticated() && hierarchy.holds(caller, hierarchy.role((String) arguments[0]));
            case "equals" -> proxy == arguments[0];
            case "toString" -> method + " " + target;
            default ->
                page != null && called.getName().matches("get(\\w*Header\\w*|Cookies|Session)")
                        ? called.invoke(page, arguments)
                        : nothingOf(called.getReturnType());
        });
    }

    static <T> T proxy(Class<T> type, InvocationHandler answers) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, answers));
    }

    static @Nullable Object nothingOf(Class<?> type) {
        Map<Class<?>, Object> primitives = Map.of(boolean.class, false, int.class, -1, long.class, -1L);
        return type == Enumeration.class ? Collections.emptyEnumeration() : primitives.get(type);
    }
}
