package dev.authz.core.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects configuration faults, so that one report can list them all. */
public final class Faults {
    private final Set<Finding> found = new LinkedHashSet<>();

    public void add(String place, String text, String message) {
        found.add(new Finding(Finding.Severity.ERROR, place, text, message));
    }

    public void add(String key, Located value, String message) {
        add(value.place(), key + ": " + value.text(), message);
    }

    public void addAll(Collection<Finding> findings) {
        found.addAll(findings);
    }

    public int count() {
        return found.size();
    }

    public List<Finding> list() {
        return List.copyOf(found);
    }

    public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new InvalidConfigurationException(list());
        }
    }
}
