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
    private record Shelf(int prefix, int suffix, TextTable<TextTable<List<Branch>>> bySuffixThenPrefix) {}

    private final Map<String, Branch> byShape = new LinkedHashMap<>();
    private final List<Shelf> shelves = new ArrayList<>();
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
        Shelf shelf = shelves.stream()
                .filter(known -> known.prefix() == prefix.length() && known.suffix() == suffix.length())
                .findFirst()
                .orElse(null);
        if (shelf == null) {
            shelf = new Shelf(prefix.length(), suffix.length(), new TextTable<>());
            shelves.add(shelf);
        }
        return shelf.bySuffixThenPrefix()
                .computeIfAbsent(suffix, TextTable::new)
                .computeIfAbsent(prefix, () -> new ArrayList<>(1));
    }

    Collection<Branch> all() {
        return byShape.values();
    }

    int shelfCount() {
        return shelves.size();
    }

    /** The globs on one shelf that start and end as {@code path[from, to)} does. */
    List<Branch> candidates(int shelfNumber, String path, int from, int to) {
        Shelf shelf = shelves.get(shelfNumber);
        if (shelf.prefix() + shelf.suffix() > to - from) {
            return List.of();
        }
        // The end comes first, since most globs are like *.js and most segments then fail at once.
        TextTable<List<Branch>> byPrefix = shelf.bySuffixThenPrefix().get(path, to - shelf.suffix(), to);
        List<Branch> found = byPrefix == null ? null : byPrefix.get(path, from, from + shelf.prefix());
        return found == null ? List.of() : found;
    }
}
