package dev.authz.boot.servlet.internal;

import dev.authz.core.identity.Authentication;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What authz knows of one request across its dispatches: the caller, once asked for, and what was let through. */
public final class Exchange implements Supplier<Authentication> {
    private static final String ATTRIBUTE = Exchange.class.getName();

    private record Target(String method, String path) {}

    private final Identities identities;
    private final List<Target> admitted = new ArrayList<>(2);
    // An async handler asks from other threads, so all that follows is guarded. A monitor would pin a virtual thread.
    private final ReentrantLock lock = new ReentrantLock();
    private volatile @Nullable Authentication caller;
    private @Nullable RuntimeException failure;
    private volatile @Nullable HttpServletRequest request;
    private volatile @Nullable PrivateResponse response;
    private volatile @Nullable Thread dispatcher;
    private volatile @Nullable Object token;
    private volatile boolean personal;
    private volatile boolean fromClient;
    private volatile @Nullable Object includedErrorPage;

    private Exchange(Identities identities) {
        this.identities = identities;
    }

    static Exchange of(HttpServletRequest request, Identities identities) {
        Exchange exchange = find(request);
        if (exchange == null) {
            exchange = new Exchange(identities);
            request.setAttribute(ATTRIBUTE, exchange);
        }
        return exchange;
    }

    /** The exchange of a request that has passed the caller stage. */
    public static Exchange of(HttpServletRequest request) {
        return Objects.requireNonNull(find(request));
    }

    public static @Nullable Exchange find(HttpServletRequest request) {
        return (Exchange) request.getAttribute(ATTRIBUTE);
    }

    void open(HttpServletRequest request, PrivateResponse response) {
        if (request.getDispatcherType() == DispatcherType.REQUEST) {
            fromClient = true;
        }
        includedErrorPage = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) == null
                ? null
                : request.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI);
        if (!isDispatching() && isSwapped()) {
            token = identities.token();
            caller = null;
        }
        this.dispatcher = Thread.currentThread();
        this.request = request;
        this.response = response;
        if (personal) {
            response.keepPrivate();
        }
    }

    /** Whether authz saw the request as it arrived, which it does not when an earlier filter forwards it. */
    boolean wasSeenOnArrival() {
        return fromClient;
    }

    /** Whether this is the container's error dispatch, which becomes an include once the reply has begun. */
    boolean isErrorDispatch(HttpServletRequest dispatch) {
        Object page = includedErrorPage;
        return dispatch.getDispatcherType() == DispatcherType.ERROR
                || (page != null
                        && dispatch.getDispatcherType() == DispatcherType.INCLUDE
                        && page.equals(dispatch.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI)));
    }

    /** Ends a dispatch. Unless the reply is to come later, the container then reuses the request for somebody else. */
    void close(boolean async) {
        dispatcher = null;
        if (!async) {
            request = null;
            response = null;
        }
    }

    @Override
    public Authentication get() {
        Authentication known = current();
        if (known != null) {
            return known;
        }
        if (isResolving()) {
            return Authentication.anonymous();
        }
        lock.lock();
        try {
            known = current();
            return known != null ? known : resolve();
        } finally {
            lock.unlock();
        }
    }

    private @Nullable Authentication current() {
        return isDispatching() && isSwapped() ? null : caller;
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isDispatching() {
        return Thread.currentThread() == dispatcher;
    }

    /** Whether Spring Security's context on this thread is another than that with which the dispatch began. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isSwapped() {
        return identities.token() != token;
    }

    /** A failure is remembered, since taking the caller for anonymous could grant under a negation. */
    private Authentication resolve() {
        HttpServletRequest current = request;
        if (failure != null || current == null) {
            throw new IllegalStateException(
                    failure != null
                            ? "The caller could not be identified"
                            : "The request ended before anything asked for its caller",
                    failure);
        }
        try {
            Authentication resolved = identities.resolve(current);
            // A swapped identity is not remembered, or other threads would still see it after the swap.
            if (!isSwapped()) {
                caller = resolved;
            }
            keepPrivate();
            return resolved;
        } catch (RuntimeException e) {
            failure = e;
            throw e;
        }
    }

    /** Whether this thread is inside a resolver, which may itself read the request. */
    boolean isResolving() {
        return lock.isHeldByCurrentThread();
    }

    boolean isResolved() {
        return caller != null;
    }

    public void setCaller(Authentication caller) {
        this.caller = caller;
        keepPrivate();
    }

    /** The container has signed somebody in, so whoever was known is out of date. */
    void forgetCaller() {
        caller = null;
    }

    /** Whether Spring Security has a caller, and so has put its own principal on the request. */
    boolean isExternal() {
        return identities.token() != null;
    }

    /** Keeps the reply out of shared caches, since it may depend on who asked. */
    void keepPrivate() {
        personal = true;
        PrivateResponse current = response;
        if (current != null) {
            current.keepPrivate();
        }
    }

    /** Records that a target needs no further decision in this request. */
    public void admit(String method, String path) {
        admitted.add(new Target(method, path));
    }

    /** Whether the path was admitted for this method, or for any if that is null. */
    boolean isAdmitted(@Nullable String method, String path) {
        for (int i = 0; i < admitted.size(); i++) {
            Target target = admitted.get(i);
            if (target.path().equals(path) && (method == null || target.method().equals(method))) {
                return true;
            }
        }
        return false;
    }
}
