package dev.authz.boot.security.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.web.WebInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.authority.AuthorityUtils;

/** Words a decision of ours as a result of Spring Security's, from which its denied handler starts a step-up. */
record Denials(Engine engine, @Nullable RequiredFactors factors) {
    RuntimeException exceptionFor(AccessDeniedException denial) {
        String message = String.valueOf(denial.getMessage());
        Decision decision = denial.getDecision().orElse(null);
        AuthorizationResult result = decision == null ? new AuthorizationDecision(false) : resultOf(decision);
        RuntimeException translated = decision != null && decision.getInvocation() instanceof WebInvocation
                ? new Untraced.AuthorizationDeniedException(message, result, denial.getStackTrace())
                : new AuthorizationDeniedException(message, result);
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
}
