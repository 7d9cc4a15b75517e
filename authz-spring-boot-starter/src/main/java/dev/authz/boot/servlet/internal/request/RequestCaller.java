package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.servlet.internal.reply.CacheMarking;
import dev.authz.core.identity.Authentication;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The caller of one request across its dispatches, who is identified when first asked for. */
public final class RequestCaller implements Supplier<Authentication> {
    private final CallerResolvers identities;
    private final CacheMarking caching;

    // An async handler asks from other threads, so all that follows is guarded. A monitor would pin a virtual thread.
    private final ReentrantLock lock = new ReentrantLock();
    private volatile @Nullable Authentication caller;
    private @Nullable RuntimeException failure;
    private volatile @Nullable HttpServletRequest request;

    private volatile @Nullable Thread dispatcher;
    private volatile @Nullable Object token;

    RequestCaller(CallerResolvers identities, CacheMarking caching) {
        this.identities = identities;
        this.caching = caching;
    }

    void open(HttpServletRequest request) {
        if (!isDispatching() && isSwapped()) {
            token = identities.token();
            caller = null;
        }
        this.dispatcher = Thread.currentThread();
        this.request = request;
    }

    /** Ends a dispatch. Unless the reply is to come later, the container then reuses the request for somebody else. */
    void close(boolean async) {
        dispatcher = null;
        if (!async) {
            request = null;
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
            caching.keepPrivate();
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
        caching.keepPrivate();
    }

    /** The container has signed somebody in, so whoever was known is out of date. */
    void forgetCaller() {
        caller = null;
    }

    /** Whether Spring Security has a caller, and so has put its own principal on the request. */
    boolean isExternal() {
        return identities.token() != null;
    }
}
