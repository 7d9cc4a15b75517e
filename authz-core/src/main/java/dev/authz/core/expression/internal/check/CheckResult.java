package dev.authz.core.expression.internal.check;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the check of one expression found: its faults, and the variables and authorities that it names. */
public final class CheckResult {
    public final Set<String> problems = new LinkedHashSet<>();
    public final Set<String> variables = new LinkedHashSet<>();
    public final List<String> authorities = new ArrayList<>();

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
