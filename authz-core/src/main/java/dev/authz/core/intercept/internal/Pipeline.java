package dev.authz.core.intercept.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.intercept.AfterInvocationProvider;
import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.intercept.RunAsManager;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The steps around a decision that URLs and methods share. Here, and only here, a denial becomes an exception. */
public record Pipeline(
        Engine engine,
        RunAsManager runAs,
        AfterInvocationManager afterInvocation,
        DecisionPublisher publisher,
        Supplier<String> deniedMessage) {

    /** The RunAsManager of an application that has none of its own. */
    public static RunAsManager standardRunAs(RoleHierarchy hierarchy) {
        return new RoleRunAsManager(hierarchy);
    }

    /** Decides, and throws if that denies. */
    public void enforce(Invocation invocation, Requirement requirement) {
        enforce(engine.decide(invocation, requirement));
    }

    /** Announces a decision, and throws if it denies. */
    public void enforce(Decision decision) {
        if (!decision.isGranted()) {
            throw denial(new AuthorizationEvent.Failure(decision));
        }
        publisher.granted(decision);
    }

    /** The denial of an invocation on a thread that works for nobody. */
    public AccessDeniedException noCaller(Invocation invocation, Requirement requirement) {
        String reason =
                "This thread has no caller at all. Outside a request, make the call inside SecurityContextHolder.runAs, or hand the task over with SecurityContextHolder.carry";
        Decision decision = Decision.denied(invocation, requirement, reason);
        publisher.denied(new AuthorizationEvent.CredentialsNotFound(decision));
        // With no caller, the reader of this message is a developer.
        return new AccessDeniedException("Access to " + invocation.describe() + " is denied. " + reason, decision);
    }

    /** Goes on with a granted invocation, under a raised identity if its attributes ask for one. */
    public @Nullable Object proceed(
            Invocation invocation, List<ConfigAttribute> attributes, CallerScope.Work<Throwable> rest)
            throws Throwable {
        if (!raises(attributes)) {
            return rest.run();
        }
        Authentication raised = Objects.requireNonNull(
                runAs.runAs(invocation.getCaller(), invocation, attributes), "The RunAsManager returned null");
        return CallerScope.call(() -> raised, rest);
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
            Object passed = result;
            for (AfterInvocationProvider provider : afterInvocation.providers()) {
                passed = provider.decide(invocation.getCaller(), invocation, attributes, passed);
            }
            return passed;
        } catch (AccessDeniedException veto) {
            String reason = "An AfterInvocationProvider vetoed the result: " + veto.getMessage();
            throw denial(new AuthorizationEvent.Failure(Decision.denied(invocation, requirement, reason)));
        } catch (Exception e) {
            throw denial(new AuthorizationEvent.Failure(
                    Engine.failed(invocation, requirement, "An AfterInvocationProvider", e)));
        }
    }

    private AccessDeniedException denial(AuthorizationEvent event) {
        publisher.denied(event);
        return new AccessDeniedException(deniedMessage.get(), event.decision());
    }
}
