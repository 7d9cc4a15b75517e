package dev.authz.core.intercept;

import dev.authz.core.vote.Decision;

/** Published for a decision, on the thread that made it. A listener cannot change the outcome, even by throwing. */
public interface AuthorizationEvent {
    Decision decision();

    /** A caller was denied. */
    record Failure(Decision decision) implements AuthorizationEvent {}

    /** A rule or annotation granted. Published only with {@code authz.publish-authorization-success}. */
    record Authorized(Decision decision) implements AuthorizationEvent {}

    /** A request that no rule matches was let through. */
    record PublicInvocation(Decision decision) implements AuthorizationEvent {}

    /** A secured method was denied because its thread had no caller at all. */
    record CredentialsNotFound(Decision decision) implements AuthorizationEvent {}
}
