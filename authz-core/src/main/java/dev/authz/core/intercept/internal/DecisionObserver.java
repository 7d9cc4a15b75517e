package dev.authz.core.intercept.internal;

import dev.authz.core.vote.Decision;

/** Sees every enforced decision, without the cost of an event. */
@FunctionalInterface
public interface DecisionObserver {
    void decided(Decision decision);
}
