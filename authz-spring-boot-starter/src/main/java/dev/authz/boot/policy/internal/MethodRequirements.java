package dev.authz.boot.policy.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.vote.Requirement;
import java.lang.reflect.Method;
import java.util.List;

/** What the application's annotations require, for the review of a policy. */
public interface MethodRequirements {
    /** The sound annotations that govern a method of a bean class. */
    List<Requirement> requirementsOf(Class<?> type, Method method);

    /** Every sound annotation on every bean. */
    List<Requirement> requirements();

    /** What start-up found about the annotations. */
    List<Finding> findings();
}
