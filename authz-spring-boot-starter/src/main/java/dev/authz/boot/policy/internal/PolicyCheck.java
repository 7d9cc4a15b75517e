package dev.authz.boot.policy.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.policy.internal.Policy;
import java.util.List;

/** A further check of each new policy, which a part of authz contributes as a bean. */
@FunctionalInterface
public interface PolicyCheck {
    List<Finding> check(Policy policy);
}
