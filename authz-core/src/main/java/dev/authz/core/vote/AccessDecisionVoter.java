package dev.authz.core.vote;

import dev.authz.core.identity.Authentication;
import java.util.List;
import org.springframework.util.ClassUtils;

/** Gives one opinion on an invocation. Implementations must be safe for concurrent use. */
@FunctionalInterface
public interface AccessDecisionVoter {
    /** Votes. A voter takes part in every decision, so it abstains on what is not its concern. Throwing denies. */
    Vote vote(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes);

    /** Claims a plain attribute as this voter's. One that nothing claims stops start-up. */
    default boolean supports(ConfigAttribute attribute) {
        return false;
    }

    /** The name shown in explanations. */
    default String getName() {
        return ClassUtils.getShortName(ClassUtils.getUserClass(this))
                + (getClass().isSynthetic() ? " (lambda)" : "");
    }
}
