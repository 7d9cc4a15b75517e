package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.servlet.internal.reply.CacheMarking;
import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CapturedCaller;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The caller of one request across its dispatches, who is identified when first asked for. */
@SuppressWarnings("ReferenceEquality") // Another token object means another caller.
public final class RequestCaller implements CapturedCaller.Deferred {
    private final CallerResolvers resolvers;
    private final CacheMarking caching;
    // An async handler asks from other threads, so all that follows is guarded. A monitor would pin a virtual thread.
    private final ReentrantLock lock = new ReentrantLock();
    /** The caller, and what Spring Security's token said when they were identified. An application may change a token in place. */
    private record Known(
            Authentication caller,
            @Nullable Object token,
            @Nullable Authentication said) {}

    private volatile @Nullable Known caller;
    // For the dispatcher alone, or other threads would still see it after the swap.
    private volatile @Nullable Known swapped;
    // By a sign-in or sign-out. It holds whenever the token of that moment is in force.
    private volatile @Nullable Known chosen;
    private @Nullable RuntimeException failure;
    private volatile @Nullable HttpServletRequest request;
    private volatile @Nullable Thread dispatcher;
    // Spring Security's token for this request, and the one with which this dispatch began.
    private volatile @Nullable Object token;
    private volatile @Nullable Object atDispatch;

    RequestCaller(CallerResolvers resolvers, CacheMarking caching) {
        this.resolvers = resolvers;
        this.caching = caching;
    }

    /**
     * Begins a dispatch.
     *
     * @param later whether it is an async or error dispatch, on which most token filters do not run again
     */
    void open(HttpServletRequest request, boolean later) {
        if (!isDispatching()) {
            atDispatch = resolvers.token();
            swapped = null;
            // Without a chain nothing clears a thread, so what a later dispatch finds may be left from another request.
            if (!later
                    || (resolvers.hasChain() && (resolvers.isSignedIn(atDispatch) || !resolvers.isSignedIn(token)))) {
                adopt(atDispatch);
            }
        }
        this.dispatcher = Thread.currentThread();
        this.request = request;
    }

    /** Ends a dispatch. A sign-in or sign-out during it lasts, and a swap from one user to another does not. */
    void close() {
        Object now = resolvers.token();
        if (now != atDispatch && !(resolvers.isSignedIn(now) && resolvers.isSignedIn(token))) {
            adopt(now);
        }
        dispatcher = null;
    }

    /** The container is about to reuse the request for somebody else. */
    void end() {
        request = null;
    }

    private void adopt(@Nullable Object other) {
        if (other != token) {
            token = other;
            caller = null;
        }
    }

    @Override
    public Authentication get() {
        Authentication identified = identify();
        caching.keepPrivate();
        return identified;
    }

    /** Identifies the caller now, since a resolver may read this thread, but leaves the reply public until somebody asks. */
    @Override
    public CapturedCaller.Fixed fix() {
        Authentication identified = identify();
        return () -> {
            caching.keepPrivate();
            return identified;
        };
    }

    private Authentication identify() {
        if (isResolving()) {
            return Authentication.anonymous();
        }
        lock.lock();
        try {
            Authentication known = stillKnown();
            return known != null ? known : resolve();
        } finally {
            lock.unlock();
        }
    }

    /** Another thread does not read the token again, since it may hold what only the request's thread can load. */
    private @Nullable Authentication stillKnown() {
        Known set = chosen;
        if (set != null && set.token() == token()) {
            return set.caller();
        }
        boolean swap = isSwapped();
        Known known = swap ? swapped : caller;
        if (known == null || (swap && known.token() != resolvers.token())) {
            return null;
        }
        boolean changed = known.token() != null
                && isDispatching()
                && !resolvers.callerOf(known.token()).equals(known.said());
        return changed ? null : known.caller();
    }

    boolean isDispatching() {
        return Thread.currentThread() == dispatcher;
    }

    /** Whether this thread runs the dispatch, with another context of Spring Security's than that began with. */
    private boolean isSwapped() {
        return isDispatching() && resolvers.token() != atDispatch;
    }

    /** Spring Security's token for the caller. What another thread holds is somebody else's. */
    @Nullable
    Object token() {
        return isSwapped() ? resolvers.token() : token;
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
            Object read = token();
            Authentication said = read == null ? null : resolvers.callerOf(read);
            Authentication resolved = resolvers.resolve(current, read);
            if (!Rehearsal.isActive()) {
                remember(new Known(resolved, read, said));
            }
            return resolved;
        } catch (RuntimeException e) {
            failure = Rehearsal.isActive() ? null : e;
            throw e;
        }
    }

    private void remember(Known known) {
        if (isSwapped()) {
            swapped = known;
        } else {
            caller = known;
        }
    }

    /** Whether this thread is inside a resolver or a token, which may itself read the request. */
    boolean isResolving() {
        return lock.isHeldByCurrentThread();
    }

    /** Whether asking would cost nothing and change nothing. */
    boolean isKnown() {
        return caller != null && caching.isPersonal();
    }

    /** The principal that Spring Security's filter chain shows for this caller, if it signed them in. */
    @Nullable
    Principal externalPrincipal() {
        Object current = token();
        return resolvers.hasChain() && resolvers.isSignedIn(current) ? (Principal) current : null;
    }

    public void setCaller(Authentication caller) {
        this.caller = new Known(caller, null, null);
        chosen = new Known(caller, token(), null);
        swapped = null;
        caching.keepPrivate();
    }

    /** The container has signed somebody in, so whoever was known is out of date. */
    void forgetCaller() {
        caller = null;
        chosen = null;
        swapped = null;
    }
}
