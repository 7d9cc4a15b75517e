package dev.authz.core.analysis.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.text.internal.Limits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Collects configuration faults, so that one report can list them all, or as many as anybody would read. */
public final class Faults {
    private static final Pattern LINE = Pattern.compile(":([0-9]{1,9})$");

    private static final int MOST_KEPT = 1_000;
    private static final int MOST_REPEATED = 10 * MOST_KEPT;
    private static final Finding MORE = new Finding(
            Finding.Severity.ERROR,
            "authz",
            "further problems",
            "A report stops at the limit of " + Limits.number(MOST_KEPT) + " problems. Mend these to see the rest.");

    private final Set<Finding> found = new LinkedHashSet<>();
    private int dropped;
    private int repeated;

    /** The refusal for a fault after which nothing more can be checked. */
    public static InvalidConfigurationException single(String place, String text, String message) {
        return new InvalidConfigurationException(List.of(new Finding(Finding.Severity.ERROR, place, text, message)));
    }

    public void add(String place, String text, String message) {
        keep(new Finding(Finding.Severity.ERROR, place, text, message));
    }

    private void keep(Finding fault) {
        if (found.contains(fault)) {
            repeated++;
        } else if (found.size() < MOST_KEPT) {
            found.add(fault);
        } else {
            found.add(MORE);
            dropped++;
        }
    }

    /** Whether the report has been cut short or only repeats itself, so that looking for more faults is wasted work. */
    public boolean isFull() {
        return dropped > 0 || repeated > MOST_REPEATED;
    }

    public void add(String key, Located value, String message) {
        add(value.place(), key + ": " + value.text(), message);
    }

    public void addAll(Collection<Finding> findings) {
        findings.forEach(this::keep);
    }

    /** Adds those findings that are errors. */
    public void addErrors(Collection<Finding> findings) {
        findings.stream()
                .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                .forEach(this::keep);
    }

    public int count() {
        return Math.min(found.size(), MOST_KEPT) + dropped;
    }

    public List<Finding> list() {
        return List.copyOf(found);
    }

    /** Faults are found kind by kind, but are easier to mend file by file from the top. */
    private List<Finding> inReadingOrder() {
        Map<String, List<Finding>> byFile = new LinkedHashMap<>();
        for (Finding fault : found) {
            String file = LINE.matcher(fault.place()).replaceFirst("");
            byFile.computeIfAbsent(file, unused -> new ArrayList<>()).add(fault);
        }
        return byFile.values().stream()
                .flatMap(faults -> faults.stream().sorted(Comparator.comparingInt(Faults::lineOf)))
                .toList();
    }

    private static int lineOf(Finding fault) {
        Matcher line = LINE.matcher(fault.place());
        return line.find() ? Integer.parseInt(line.group(1)) : 0;
    }

    public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new InvalidConfigurationException(inReadingOrder());
        }
    }
}
