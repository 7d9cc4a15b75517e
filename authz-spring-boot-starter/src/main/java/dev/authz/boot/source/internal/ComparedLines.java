package dev.authz.boot.source.internal;

import dev.authz.core.compare.Comparison;
import java.util.AbstractList;
import java.util.List;

/** Lines that carry a comparison for {@code RulesChangedEvent}, whose released components one more would break for record patterns. */
public final class ComparedLines extends AbstractList<String> {
    private final List<String> lines;
    private final Comparison comparison;

    ComparedLines(List<String> lines, Comparison comparison) {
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
