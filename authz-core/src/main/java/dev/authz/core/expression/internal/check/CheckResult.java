package dev.authz.core.expression.internal.check;

import java.util.LinkedHashSet;
import java.util.Set;

/** What the check of one expression found. */
public final class CheckResult {
    public final Set<String> problems = new LinkedHashSet<>();

    /** The comparisons whose sides can never be equal, which only declared types show. */
    public final Set<String> neverEqual = new LinkedHashSet<>();

    /** The parts that can only throw. */
    public final Set<String> alwaysFailing = new LinkedHashSet<>();

    /** Notes a fault, after which the type at hand is unknown. */
    Class<?> problem(String message) {
        problems.add(message);
        return Object.class;
    }
}
