package dev.authz.boot.policy.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.policy.internal.Policy;
import java.util.List;

/** A further look at each policy, by a part of authz that is not always present. */
@FunctionalInterface
public interface PolicyCheck {
    List<Finding> check(Policy policy);
}
