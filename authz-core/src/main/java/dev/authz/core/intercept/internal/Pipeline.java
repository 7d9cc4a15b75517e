package dev.authz.core.intercept.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.intercept.RunAsManager;
import dev.authz.core.internal.Engine;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The steps around a decision that URLs and methods share. Here, and only here, a denial becomes an exception. */
public final class Pipeline {
    /** The rest of an invocation. */
    @FunctionalInterface
    public interface Continuation {
        @Nullable
        Object proceed() throws Throwable;
    }

    private final Engine engine;
    private final RunAsManager runAs;
    private final AfterInvocationManager afterInvocation;
    private final Announcer announcer;
    private final Supplier<String> deniedMessage;

    public Pipeline(
            Engine engine,
            RunAsManager runAs,
            AfterInvocationManager afterInvocation,
            Announcer announcer,
            Supplier<String> deniedMessage) {
        this.engine = engine;
        this.runAs = runAs;
        this.afterInvocation = afterInvocation;
        this.announcer = announcer;
        this.deniedMessage = deniedMessage;
    }

    public Engine engine() {
        return engine;
    }

    /** Announces a decision, and throws if it denies. */
    public void enforce(Decision decision) {
        if (!decision.isGranted()) {
            throw denial(new AuthorizationEvent.Failure(decision));
        }
        announcer.granted(decision);
    }

    /** The denial of an invocation on a thread that works for nobody. */
    public AccessDeniedException noCaller(Invocation invocation, Requirement requirement) {
        String reason =
                "This thread has no caller at all. Outside a request, make the call inside SecurityContextHolder.runAs, or hand the task over with SecurityContextHolder.carry";
        Decision decision = Decision.denied(invocation, requirement, reason);
        announcer.denied(new AuthorizationEvent.CredentialsNotFound(decision));
        // With no caller, the reader of this message is a developer.
        return new AccessDeniedException("Access to " + invocation.describe() + " is denied. " + reason, decision);
    }

    /** Goes on with a granted invocation, under a raised identity if its attributes ask for one. */
    public @Nullable Object proceed(Invocation invocation, List<ConfigAttribute> attributes, Continuation rest)
            throws Throwable {
        if (!raises(attributes)) {
            return rest.proceed();
        }
        Authentication raised = Objects.requireNonNull(
                runAs.runAs(invocation.getCaller(), invocation, attributes), "The RunAsManager returned null");
        Supplier<Authentication> previous = CallerScope.swap(() -> raised);
        try {
            return rest.proceed();
        } finally {
            CallerScope.swap(previous);
        }
    }

    private boolean raises(List<ConfigAttribute> attributes) {
        for (int i = 0; i < attributes.size(); i++) {
            if (runAs.supports(attributes.get(i))) {
                return true;
            }
        }
        return false;
    }

    public boolean hasProviders() {
        return !afterInvocation.providers().isEmpty();
    }

    /** Lets the providers veto or replace a result. One that fails denies. */
    public @Nullable Object afterInvocation(
            Invocation invocation, Requirement requirement, List<ConfigAttribute> attributes, @Nullable Object result) {
        try {
            return afterInvocation.decide(invocation, attributes, result);
        } catch (AccessDeniedException veto) {
            String reason = "An AfterInvocationProvider vetoed the result: " + veto.getMessage();
            throw denial(new AuthorizationEvent.Failure(Decision.denied(invocation, requirement, reason)));
        } catch (Exception e) {
            throw denial(new AuthorizationEvent.Failure(
                    Engine.failed(invocation, requirement, "An AfterInvocationProvider", e)));
        }
    }

    private AccessDeniedException denial(AuthorizationEvent event) {
        announcer.denied(event);
        return new AccessDeniedException(deniedMessage.get(), event.decision());
    }
}
