package dev.authz.boot.policy.internal;

import dev.authz.core.method.internal.AnnotationRequirement;
import dev.authz.core.vote.Requirement;
import java.lang.reflect.Method;
import java.util.List;

/** What the application's annotations require, for the review of a policy. */
public interface MethodRequirements {
    /** The sound annotations that govern a method of a bean class. */
    List<Requirement> requirementsOf(Class<?> type, Method method);

    /** Every sound annotation on every bean. */
    List<AnnotationRequirement> requirements();
}
