package dev.authz.boot.source.internal;

import dev.authz.core.compare.Comparison;
import java.util.AbstractList;
import java.util.List;

/**
 * Carries a comparison inside one of the lists of {@code RulesChangedEvent}. A further component on that released record
 * would break the record patterns in applications.
 */
public final class LinesWithComparison extends AbstractList<String> {
    private final List<String> lines;
    private final Comparison comparison;

    LinesWithComparison(List<String> lines, Comparison comparison) {
        this.lines = lines;
        this.comparison = comparison;
    }

    public Comparison comparison() {
        return comparison;
    }

    @Override
    public String get(int index) {
        return lines.get(index);
    }

    @Override
    public int size() {
        return lines.size();
    }
}
