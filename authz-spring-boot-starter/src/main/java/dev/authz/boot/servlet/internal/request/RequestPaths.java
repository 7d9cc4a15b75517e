package dev.authz.boot.servlet.internal.request;

import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.path.internal.PathReader;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the path that rules match in a servlet request. Each method throws {@link AmbiguousPathException}. */
public record RequestPaths(PathReader reader) {
    private static final String VIEWS = "/WEB-INF/";

    /** Whether this dispatch may be the first that authz sees of a request, since an earlier filter can forward it. */
    public static boolean mayBeArrival(HttpServletRequest request) {
        return request.getDispatcherType() == DispatcherType.REQUEST
                || request.getDispatcherType() == DispatcherType.FORWARD;
    }

    /** The path that the container is dispatching to. */
    public String dispatched(HttpServletRequest request) {
        return read(request, request.getDispatcherType() == DispatcherType.INCLUDE);
    }

    /** The path that Spring MVC maps, which is an include's whenever the request has one. */
    public String mapped(HttpServletRequest request) {
        return read(request, true);
    }

    private String read(HttpServletRequest request, boolean included) {
        String includedUri = included ? attribute(request, RequestDispatcher.INCLUDE_REQUEST_URI) : null;
        String uri = includedUri == null ? request.getRequestURI() : includedUri;
        String contextPath = includedUri == null
                ? request.getContextPath()
                : attribute(request, RequestDispatcher.INCLUDE_CONTEXT_PATH);
        // The whole is read too, since a container may count dot segments or parameters as part of the context path.
        String whole = reader.read(uri);
        if (contextPath == null || contextPath.isEmpty()) {
            return whole;
        }
        if (!uri.startsWith(contextPath)
                || (uri.length() > contextPath.length() && uri.charAt(contextPath.length()) != '/')) {
            throw new AmbiguousPathException("another spelling of the context path");
        }
        return reader.read(uri.substring(contextPath.length()));
    }

    /**
     * Whether this dispatch goes to a view that no client can ask for. Views include one another by relative paths, so
     * it is enough that the path lies under /WEB-INF/ both as written and as the container resolved it.
     */
    public static boolean isView(HttpServletRequest request) {
        DispatcherType type = request.getDispatcherType();
        if (type == DispatcherType.REQUEST) {
            return false;
        }
        String uri = type == DispatcherType.INCLUDE ? attribute(request, RequestDispatcher.INCLUDE_REQUEST_URI) : null;
        if (uri == null) {
            return request.getRequestURI().startsWith(request.getContextPath() + VIEWS)
                    && (request.getServletPath() + Objects.toString(request.getPathInfo(), "")).startsWith(VIEWS);
        }
        String pathInfo = Objects.toString(attribute(request, RequestDispatcher.INCLUDE_PATH_INFO), "");
        return uri.startsWith(attribute(request, RequestDispatcher.INCLUDE_CONTEXT_PATH) + VIEWS)
                && (attribute(request, RequestDispatcher.INCLUDE_SERVLET_PATH) + pathInfo).startsWith(VIEWS);
    }

    private static @Nullable String attribute(HttpServletRequest request, String name) {
        return (String) request.getAttribute(name);
    }
}
