package dev.authz.core.vote.internal;

import dev.authz.core.vote.Invocation;
import java.util.Optional;

/** A requirement that came from a list of rules, and so knows the list's version and its neighbours. */
public interface RuleListMember {
    Optional<String> version();

    /** Another rule of the list that nearly let this denied invocation in. Runs no voter, expression or bean. */
    Optional<String> nearMiss(Invocation invocation);
}
