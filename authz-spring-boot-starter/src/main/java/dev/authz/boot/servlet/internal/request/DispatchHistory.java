package dev.authz.boot.servlet.internal.request;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** How the container has dispatched one request so far. */
public final class DispatchHistory {
    private volatile boolean fromClient;
    private volatile @Nullable Object includedErrorPage;

    void note(HttpServletRequest request) {
        if (request.getDispatcherType() == DispatcherType.REQUEST) {
            fromClient = true;
        }
        includedErrorPage = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) == null
                ? null
                : request.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI);
    }

    /** Whether authz saw the request as it arrived, which it does not when an earlier filter forwards it. */
    public boolean wasSeenOnArrival() {
        return fromClient;
    }

    /** Whether this is the container's error dispatch, which becomes an include once the reply has begun. */
    public boolean isErrorDispatch(HttpServletRequest dispatch) {
        Object page = includedErrorPage;
        return dispatch.getDispatcherType() == DispatcherType.ERROR
                || (page != null
                        && dispatch.getDispatcherType() == DispatcherType.INCLUDE
                        && page.equals(dispatch.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI)));
    }
}
