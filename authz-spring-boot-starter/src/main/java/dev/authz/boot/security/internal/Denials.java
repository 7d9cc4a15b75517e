package dev.authz.boot.security.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.MethodCall;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import dev.authz.core.web.WebInvocation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.util.SimpleMethodInvocation;

/** Words a decision of ours as a result of Spring Security's, from which its denied handler starts a step-up. */
record Denials(Engine engine, @Nullable RequiredFactors factors) {
    RuntimeException exceptionFor(AccessDeniedException denial) {
        String message = String.valueOf(denial.getMessage());
        Decision decision = denial.getDecision().orElse(null);
        AuthorizationResult result = decision == null ? new AuthorizationDecision(false) : resultOf(decision);
        RuntimeException translated = decision != null && decision.getInvocation() instanceof WebInvocation
                ? new AuthorizationDeniedException(message, result, denial.getStackTrace())
                : new org.springframework.security.authorization.AuthorizationDeniedException(message, result);
        translated.initCause(denial);
        return translated;
    }

    AuthorizationResult resultOf(Decision decision) {
        Requirement requirement = decision.getRequirement().orElse(null);
        if (decision.isGranted() || requirement == null || Engine.isDenyAll(requirement.getAttributes())) {
            return new AuthorizationDecision(decision.isGranted());
        }
        try {
            Authentication caller = decision.getInvocation().getCaller();
            AuthorizationResult lacking =
                    factors == null || caller.isAnonymous() ? null : factors.lacking(decision.getInvocation());
            return lacking != null
                    ? lacking
                    : new AuthorityAuthorizationDecision(
                            false, AuthorityUtils.createAuthorityList(engine.missing(requirement, caller)));
        } catch (RuntimeException deniedForThisAlready) {
            return new AuthorizationDecision(false);
        }
    }

    /** What Spring Security's own checks would show a manager or a listener. */
    static Object securedObjectOf(Invocation invocation) {
        if (invocation instanceof MethodCall call) {
            Object[] arguments = call.getArguments().toArray();
            return new SimpleMethodInvocation(call.getTarget(), call.getMethod(), arguments);
        }
        return Objects.requireNonNull(((WebInvocation) invocation).getRequest());
    }

    /**
     * For a URL's denial, whose stack trace would cost several times the decision and show only filters. It keeps the simple
     * name, which applications put in replies and metrics.
     */
    private static final class AuthorizationDeniedException
            extends org.springframework.security.authorization.AuthorizationDeniedException {
        private static final long serialVersionUID = 1L;

        AuthorizationDeniedException(String message, AuthorizationResult result, StackTraceElement[] trace) {
            super(message, result);
            setStackTrace(trace);
        }

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}
