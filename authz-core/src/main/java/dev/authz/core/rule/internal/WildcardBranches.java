package dev.authz.core.rule.internal;

import dev.authz.core.path.internal.Glob;
import dev.authz.core.path.internal.RegexSegment;
import dev.authz.core.path.internal.Segment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A node's children for globs such as {@code *.js} and for regexes. Globs are filed under the text that they start and
 * end with, so a segment is tried against few of them however many there are.
 */
final class WildcardBranches {
    record Branch(Segment segment, IndexNode node) {}

    /** The globs whose fixed start and end have these lengths. */
    private record LengthGroup(int prefix, int suffix, TextTable<TextTable<List<Branch>>> bySuffixThenPrefix) {}

    private final Map<String, Branch> byShape = new LinkedHashMap<>();
    private final List<LengthGroup> groups = new ArrayList<>();
    final List<Branch> regexes = new ArrayList<>();

    IndexNode child(Segment segment, int number) {
        String shape = segment instanceof Glob glob ? glob.shape() : ((RegexSegment) segment).shape();
        Branch branch = byShape.get(shape);
        if (branch == null) {
            branch = new Branch(segment, new IndexNode(number));
            byShape.put(shape, branch);
            (segment instanceof Glob ? listFor(shape) : regexes).add(branch);
        }
        return branch.node();
    }

    private List<Branch> listFor(String shape) {
        String[] fixedParts = shape.split("[*?]", -1);
        String prefix = fixedParts[0];
        String suffix = fixedParts[fixedParts.length - 1];
        LengthGroup group = groups.stream()
                .filter(known -> known.prefix() == prefix.length() && known.suffix() == suffix.length())
                .findFirst()
                .orElse(null);
        if (group == null) {
            group = new LengthGroup(prefix.length(), suffix.length(), new TextTable<>());
            groups.add(group);
        }
        return group.bySuffixThenPrefix()
                .computeIfAbsent(suffix, TextTable::new)
                .computeIfAbsent(prefix, () -> new ArrayList<>(1));
    }

    Collection<Branch> all() {
        return byShape.values();
    }

    int groupCount() {
        return groups.size();
    }

    /** The globs of one group that start and end as {@code path[from, to)} does. */
    List<Branch> candidates(int groupNumber, String path, int from, int to) {
        LengthGroup group = groups.get(groupNumber);
        if (group.prefix() + group.suffix() > to - from) {
            return List.of();
        }
        // The end comes first, since most globs are like *.js and most segments then fail at once.
        TextTable<List<Branch>> byPrefix = group.bySuffixThenPrefix().get(path, to - group.suffix(), to);
        List<Branch> found = byPrefix == null ? null : byPrefix.get(path, from, from + group.prefix());
        return found == null ? List.of() : found;
    }
}
