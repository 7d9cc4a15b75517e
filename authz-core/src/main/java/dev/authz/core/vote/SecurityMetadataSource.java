package dev.authz.core.vote;

import java.util.Optional;

/**
 * Finds what an invocation requires. A bean of this type replaces the configured URL rules.
 *
 * @param <T> the kind of invocation
 */
@FunctionalInterface
public interface SecurityMetadataSource<T extends Invocation> {
    /** Returns the requirement, or nothing when no rule covers the invocation. Throwing denies. */
    Optional<Requirement> find(T invocation);
}
