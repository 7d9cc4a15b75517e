package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.servlet.internal.reply.CacheMarking;
import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CapturedCaller;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Says who the caller of one request is, on all its dispatches and threads. A token is Spring Security's {@code Authentication}.
 *
 * <ol>
 *   <li>A request has one token, or none. The filters name it: see {@link #beginDispatch}.
 *   <li>When the application signs somebody in or out, that token is revoked, and so is any that the filters bring afterwards,
 *       unless it is the application's own: see {@link #overruleFilters}.
 *   <li>Another token on the dispatching thread is a swap. It wins on that thread while it stays: see {@link #isSwap}. It ends
 *       with the dispatch, unless it signed the caller in or left nobody: see {@link #outlastsDispatch}.
 * </ol>
 *
 * The caller is whom the resolvers name for the token in force. They are asked only when something needs the caller. Without
 * Spring Security there is never a token, so their first answer holds until a sign-in or sign-out.
 */
@SuppressWarnings("ReferenceEquality") // Another token object means another caller.
public final class RequestCaller implements CapturedCaller.Deferred {
    /** Whom the resolvers named for a token, and what that token said then, since an application may change one in place. */
    private record Answer(
            Authentication caller,
            @Nullable Object token,
            @Nullable Authentication tokenSaid) {}

    private final CallerResolvers resolvers;
    private final Bridge bridge;
    private final CacheMarking caching;
    private volatile @Nullable HttpServletRequest request;
    // A thread only asks whether this is itself, which it alone can have written. So the field need not be volatile.
    private @Nullable Thread dispatcher;

    // An async handler asks from other threads, so the lock guards all that follows. A monitor would pin a virtual
    // thread.
    private final ReentrantLock lock = new ReentrantLock();

    private @Nullable Object requestToken;
    private @Nullable Object tokenAtDispatch;
    // Watches the SecurityContext that the dispatch began with.
    private @Nullable BooleanSupplier contextIsEmpty;

    private boolean filtersOverruled;
    private Set<Object> revoked = Collections.emptySet();
    // The application's own tokens: that of its login, and the one on its thread when it last handed over to the
    // filters.
    private @Nullable Object loginToken;
    private @Nullable Object handedOverToken;
    // The next sign-in ends a sign-out, but the credentials that came with the request stay spent.
    private boolean signedOut;
    private boolean credentialsSpent;

    private @Nullable Answer requestAnswer;
    private @Nullable Answer swapAnswer;
    private boolean swapAnsweredInEarlierDispatch;
    private @Nullable RuntimeException failure;

    RequestCaller(CallerResolvers resolvers, CacheMarking caching) {
        this.resolvers = resolvers;
        this.bridge = resolvers.bridge();
        this.caching = caching;
    }

    // Who the caller is

    @Override
    public Authentication get() {
        Authentication caller = identify();
        caching.keepPrivate();
        return caller;
    }

    /** Identifies the caller now, since a resolver may read this thread, but leaves the reply public until somebody asks. */
    @Override
    public CapturedCaller.Fixed fix() {
        Authentication caller = identify();
        return () -> {
            caching.keepPrivate();
            return caller;
        };
    }

    private Authentication identify() {
        if (isResolving()) {
            return Authentication.anonymous();
        }
        lock.lock();
        try {
            return resolvers.followTokens() ? callerByToken() : callerByOwnResolver();
        } finally {
            lock.unlock();
        }
    }

    private Authentication callerByToken() {
        Object onThread = dispatchersToken();
        boolean swap = isSwap(onThread);
        Object token = swap ? onThread : requestToken();
        if (signedOut && token == null) {
            return Authentication.anonymous();
        }
        Answer known = swap ? swapAnswer : requestAnswer;
        return known != null && known.token() == token && !hasChangedInPlace(known)
                ? known.caller()
                : resolve(token, swap);
    }

    /**
     * An IdentityResolver's answer holds whatever becomes of the token. But a caller whom it names during a swap ends with that
     * swap, and after that dispatch it is asked only about the request's token.
     */
    private Authentication callerByOwnResolver() {
        if (signedOut) {
            return Authentication.anonymous();
        }
        if (swapAnswer != null && isDispatching()) {
            if (swapAnswer.token() == bridge.token()) {
                return swapAnswer.caller();
            }
            swapAnswer = null;
        }
        if (requestAnswer != null) {
            return requestAnswer.caller();
        }
        Object onThread = dispatchersToken();
        boolean swap = isSwap(onThread) && !swapAnsweredInEarlierDispatch;
        return resolve(swap ? onThread : requestToken(), swap);
    }

    /** Only the dispatching thread can swap. What any other thread holds may be left from another request. */
    private boolean isSwap(@Nullable Object onThread) {
        return isDispatching() && onThread != tokenAtDispatch && !revoked.contains(onThread);
    }

    private @Nullable Object dispatchersToken() {
        return isDispatching() ? bridge.token() : null;
    }

    private @Nullable Object requestToken() {
        return isSignedOutByHandler() ? null : requestToken;
    }

    /** Another thread does not read the token again, since it may hold what only the request's thread can load. */
    private boolean hasChangedInPlace(Answer known) {
        return known.token() != null
                && isDispatching()
                && !bridge.callerOf(known.token()).equals(known.tokenSaid());
    }

    /** A failure is remembered, since taking the caller for anonymous could grant under a negation. */
    private Authentication resolve(@Nullable Object token, boolean swap) {
        HttpServletRequest current = request;
        if (failure != null) {
            throw new IllegalStateException("The caller could not be identified", failure);
        }
        if (current == null) {
            throw new IllegalStateException("The request ended before anything asked for its caller");
        }
        try {
            Authentication tokenSays = token != null && resolvers.followTokens() ? bridge.callerOf(token) : null;
            Authentication caller = resolvers.resolve(current, token, tokenSays, credentialsSpent);
            if (!Rehearsal.isActive()) {
                remember(new Answer(caller, token, tokenSays), swap);
            }
            return caller;
        } catch (RuntimeException e) {
            failure = Rehearsal.isActive() ? null : e;
            throw e;
        }
    }

    private void remember(Answer answer, boolean swap) {
        if (swap && (resolvers.followTokens() || !answer.caller().isAnonymous())) {
            swapAnswer = answer;
        } else {
            requestAnswer = answer;
        }
    }

    // What the filters do

    /** The filters have handed the request to this thread, and it is not inside another dispatch. */
    void beginDispatch(HttpServletRequest request, boolean asyncOrError) {
        lock.lock();
        try {
            this.request = request;
            dispatcher = Thread.currentThread();
            Object brought = bridge.token();
            tokenAtDispatch = brought;
            contextIsEmpty = brought == null ? null : bridge.watchContext();
            if (filtersOverruled && bridge.isSignedIn(brought) && !isApplicationsOwn(brought)) {
                revoke(brought);
            } else if (!asyncOrError || countsOnLaterDispatch(brought)) {
                requestToken = brought;
            }
        } finally {
            lock.unlock();
        }
    }

    /**
     * Most token filters run once for a request, so finding nobody later does not sign the caller out. Without a filter chain
     * nothing clears a thread, so a token on it may be left from another request.
     */
    private boolean countsOnLaterDispatch(@Nullable Object brought) {
        return bridge.hasFilterChain() && (bridge.isSignedIn(brought) || !bridge.isSignedIn(requestToken));
    }

    /** The application is about to forward or include, so the token on its thread is not one that a filter brought. */
    void beforeForward() {
        if (isDispatching()) {
            locked(() -> handedOverToken = bridge.token());
        }
    }

    /** The filters have run again inside a dispatch. Remember-me, for one, then signs a revoked caller in with a new token. */
    void afterFiltersRanAgain() {
        if (isDispatching()) {
            locked(() -> {
                noteSignOutByHandler();
                Object brought = bridge.token();
                if (!revoked.isEmpty() && isSwap(brought) && !isApplicationsOwn(brought)) {
                    revoke(brought);
                }
            });
        }
    }

    /** Resolvers read the request as the innermost dispatch shows it. */
    void beginNestedDispatch(HttpServletRequest request) {
        afterFiltersRanAgain();
        this.request = request;
    }

    void endDispatch() {
        lock.lock();
        try {
            noteSignOutByHandler();
            Object onThread = bridge.token();
            if (isSwap(onThread) && outlastsDispatch(onThread)) {
                requestToken = onThread;
                if (resolvers.followTokens()) {
                    requestAnswer = null;
                } else if (isAnswered(onThread)) {
                    requestAnswer = swapAnswer;
                }
            }
            handedOverToken = onThread;
            contextIsEmpty = null;
            swapAnsweredInEarlierDispatch |= swapAnswer != null;
            swapAnswer = null;
        } finally {
            dispatcher = null;
            lock.unlock();
        }
    }

    /**
     * A login's token becomes the request's only now, since the application may still replace it by a narrower one for the same
     * user, as it does until a second factor is given. Setting the context of a request that has no caller is a sign-in too, though
     * with an IdentityResolver only if that has named a caller for the token.
     */
    private boolean outlastsDispatch(@Nullable Object swapped) {
        if (!bridge.isSignedIn(swapped)) {
            return true;
        }
        if (bridge.isSignedIn(requestToken)) {
            return false;
        }
        return filtersOverruled ? isSameUser(swapped, loginToken) : resolvers.followTokens() || isAnswered(swapped);
    }

    private boolean isSameUser(@Nullable Object one, @Nullable Object other) {
        return one != null
                && other != null
                && bridge.callerOf(one).getName().equals(bridge.callerOf(other).getName());
    }

    private boolean isAnswered(@Nullable Object swapped) {
        return swapAnswer != null && swapAnswer.token() == swapped;
    }

    /** The container is about to reuse the request for somebody else. */
    void endRequest() {
        request = null;
    }

    // What the application does

    /** The built-in login has signed this caller in. */
    public void signIn(Authentication caller) {
        locked(() -> {
            dismissCaller();
            requestAnswer = new Answer(caller, null, null);
        });
        caching.keepPrivate();
    }

    public void signOut() {
        locked(() -> {
            dismissCaller();
            signedOut = true;
            credentialsSpent = true;
        });
        caching.keepPrivate();
    }

    /** After {@code request.login}, which has put its token on this thread if Spring Security served it. */
    void afterLogin() {
        locked(() -> {
            overruleFilters();
            forgetAnswers();
            loginToken = bridge.token();
            handedOverToken = null;
        });
    }

    /** After {@code request.authenticate}, by which the container may have signed somebody in. */
    void afterAuthenticate() {
        locked(this::forgetAnswers);
    }

    /** A LogoutHandler tells the request nothing, but it empties the context that the dispatch began with. */
    private boolean isSignedOutByHandler() {
        return contextIsEmpty != null && contextIsEmpty.getAsBoolean() && bridge.isSignedIn(requestToken);
    }

    private void noteSignOutByHandler() {
        if (isSignedOutByHandler()) {
            overruleFilters();
        }
    }

    private void dismissCaller() {
        revoke(dispatchersToken());
        handedOverToken = null;
        overruleFilters();
        forgetAnswers();
    }

    /** Every sign-in and sign-out comes through here. */
    private void overruleFilters() {
        revoke(requestToken);
        revoke(loginToken);
        requestToken = null;
        loginToken = null;
        filtersOverruled = true;
    }

    private void revoke(@Nullable Object token) {
        if (token != null && bridge.isSignedIn(token)) {
            if (revoked.isEmpty()) {
                revoked = Collections.newSetFromMap(new IdentityHashMap<>());
            }
            revoked.add(token);
        }
    }

    private boolean isApplicationsOwn(@Nullable Object token) {
        return (token == loginToken || token == handedOverToken) && !revoked.contains(token);
    }

    private void forgetAnswers() {
        requestAnswer = null;
        swapAnswer = null;
        swapAnsweredInEarlierDispatch = false;
        signedOut = false;
    }

    /** The methods that every request calls take the lock themselves, to spare the lambda. */
    private void locked(Runnable change) {
        lock.lock();
        try {
            change.run();
        } finally {
            lock.unlock();
        }
    }

    // What the servlet API needs to know

    /** The token in force, if Spring Security's filter chain names the callers and has signed this one in. */
    @Nullable
    Principal signedInToken() {
        if (!resolvers.followTokens() || !bridge.hasFilterChain()) {
            return null;
        }
        lock.lock();
        try {
            Object onThread = dispatchersToken();
            Object token = isSwap(onThread) ? onThread : requestToken();
            return bridge.isSignedIn(token) ? (Principal) token : null;
        } finally {
            lock.unlock();
        }
    }

    /** Whether asking would cost nothing and change nothing. Reading without the lock at worst takes the slower way. */
    boolean isKnown() {
        return caching.isPersonal() && (requestAnswer != null || signedOut);
    }

    /** Whether this thread is inside a resolver or a token, which may itself read the request. */
    boolean isResolving() {
        return lock.isHeldByCurrentThread();
    }

    boolean isDispatching() {
        return Thread.currentThread() == dispatcher;
    }

    boolean isBesideChain() {
        return bridge.hasFilterChain();
    }
}
