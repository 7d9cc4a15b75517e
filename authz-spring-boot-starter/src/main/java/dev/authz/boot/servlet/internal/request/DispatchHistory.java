package dev.authz.boot.servlet.internal.request;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** How the container has dispatched one request so far. */
public final class DispatchHistory {
    private volatile boolean fromClient;
    private volatile @Nullable Object errorPage;

    private volatile @Nullable String errorUri;
    private volatile boolean leftErrorPage;

    /** A {@code nested} dispatch began inside another dispatch. */
    void note(HttpServletRequest request, boolean nested) {
        DispatcherType type = request.getDispatcherType();
        if (type == DispatcherType.REQUEST) {
            fromClient = true;
        }
        if (type == DispatcherType.ERROR) {
            errorUri = nested && errorUri != null ? errorUri : request.getRequestURI();
            // Tomcat calls a forward from the error page an error dispatch too.
            leftErrorPage = !request.getRequestURI().equals(errorUri);
        }
        errorPage = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) == null ? null : targetOf(request);
    }

    /** Whether authz saw the request as it arrived, which it does not when an earlier filter forwards it. */
    public boolean wasSeenOnArrival() {
        return fromClient;
    }

    /**
     * Whether this is the container's error dispatch. That becomes an include once the reply has begun, and in a WAR Boot makes
     * it with a forward.
     */
    public boolean isErrorDispatch(HttpServletRequest dispatch) {
        Object page = errorPage;
        return (dispatch.getDispatcherType() == DispatcherType.ERROR && !leftErrorPage)
                || (page != null && page.equals(targetOf(dispatch)));
    }

    private static @Nullable Object targetOf(HttpServletRequest dispatch) {
        return switch (dispatch.getDispatcherType()) {
            case INCLUDE -> dispatch.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI);
            case FORWARD -> dispatch.getRequestURI();
            default -> null;
        };
    }
}
