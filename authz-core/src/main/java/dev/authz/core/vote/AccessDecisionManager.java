package dev.authz.core.vote;

/** Turns votes into a decision. Implementations must be safe for concurrent use. */
@FunctionalInterface
public interface AccessDecisionManager {
    /** Decides. A denial is returned like a grant; throwing denies too. */
    Decision decide(Invocation invocation, Requirement requirement);

    /** Claims a plain attribute. One that neither the manager nor a voter claims stops start-up. */
    default boolean supports(ConfigAttribute attribute) {
        return false;
    }
}
