package dev.authz.core.rule.internal;

import dev.authz.core.path.internal.Glob;
import dev.authz.core.path.internal.Segment;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the lowest-numbered pattern that matches a request, in time that depends on the path and not on the rules. */
public final class RuleIndex {
    static final int NONE = Integer.MAX_VALUE;

    final IndexNode root = new IndexNode(0);

    RuleIndex(List<RuleEntry> entries) {
        entries.stream()
                .filter(entry -> entry.methods() != 0)
                .forEach(entry -> add(entry.pattern().segments(), entry.methods(), entry.position()));
    }

    private void add(List<Segment> segments, int methods, int number) {
        int length = segments.size();
        while (length > 0 && segments.get(length - 1) instanceof Segment.Many) {
            length--;
        }
        boolean takesRest = length < segments.size();
        int lastMany = segments.size() - 1;
        while (lastMany >= 0 && !(segments.get(lastMany) instanceof Segment.Many)) {
            lastMany--;
        }
        IndexNode node = root;
        IndexNode firstMany = null;
        for (int i = 0; i < length; i++) {
            Segment segment = segments.get(i);
            if (segment instanceof Glob glob && glob.matchesEmpty()) {
                IndexNode trailingSlash = node.child(new Segment.Fixed(""), number);
                trailingSlash.endsHere = IndexNode.withEnding(trailingSlash.endsHere, methods, number);
            }
            node = node.child(segment, number);
            if (segment instanceof Segment.Many) {
                node.reach = Math.max(node.reach, i == lastMany ? segments.size() - 1 - i : IndexNode.UNBOUNDED);
                if (firstMany == null) {
                    firstMany = node;
                } else {
                    firstMany.hasManyBelow = true;
                }
            }
        }
        if (takesRest) {
            node.endsWithRest = IndexNode.withEnding(node.endsWithRest, methods, number);
        } else {
            node.endsHere = IndexNode.withEnding(node.endsHere, methods, number);
        }
    }

    /** The number of the first pattern that matches, or {@link #NONE}. */
    int first(int method, String path) {
        return search(root, path, 1, method, NONE, null);
    }

    /**
     * Searches below a node for a match lower than {@code limit}.
     *
     * @param start where the next segment starts, or beyond the path's length when none is left
     * @param entered the nodes behind a second {@code **} that were searched already
     */
    private static int search(
            IndexNode top, String path, int start, int method, int limit, @Nullable Set<IndexNode> entered) {
        int best = limit;
        int from = start;
        int length = path.length();
        IndexNode node = top;
        while (node != null && node.lowest < best) {
            best = IndexNode.better(node.endsWithRest, method, best);
            if (node.many != null) {
                best = searchEachStart(node.many, path, from, method, best, entered);
            }
            if (from > length) {
                return IndexNode.better(node.endsHere, method, best);
            }
            if (node.fixed == null && node.any == null && node.branches == null) {
                break;
            }
            int to = from;
            int hash = 0;
            for (char c; to < length && (c = path.charAt(to)) != '/'; to++) {
                hash = TextTable.extend(hash, c);
            }
            IndexNode fixed = node.fixed == null ? null : node.fixed.get(path, from, to, hash);
            IndexNode any = from < to ? node.any : null;
            if (node.branches != null) {
                best = searchBranches(node.branches, path, from, to, method, best, entered);
            }
            if (fixed != null && any != null) {
                best = search(fixed, path, to + 1, method, best, entered);
            }
            node = any != null ? any : fixed;
            from = to + 1;
        }
        return best;
    }

    /**
     * Lets a {@code **} take ever more segments. Starts only rise, so the first search of a node covers all that a later
     * one would; skipping those keeps many {@code **} from multiplying the work.
     */
    private static int searchEachStart(
            IndexNode many, String path, int start, int method, int limit, @Nullable Set<IndexNode> entered) {
        if (entered != null && !entered.add(many)) {
            return limit;
        }
        Set<IndexNode> below = entered == null && many.hasManyBelow ? new HashSet<>() : entered;
        int best = limit;
        int from = many.reach == IndexNode.UNBOUNDED ? start : Math.max(start, startOfLast(many.reach, path));
        while (many.lowest < best && from <= path.length()) {
            best = search(many, path, from, method, best, below);
            int slash = path.indexOf('/', from);
            from = (slash < 0 ? path.length() : slash) + 1;
        }
        return best;
    }

    /** Where the last so many segments start. */
    private static int startOfLast(int segments, String path) {
        int slash = path.length();
        for (int i = 0; i < segments && slash > 0; i++) {
            slash = path.lastIndexOf('/', slash - 1);
        }
        return slash + 1;
    }

    private static int searchBranches(
            WildcardBranches branches,
            String path,
            int from,
            int to,
            int method,
            int limit,
            @Nullable Set<IndexNode> entered) {
        int best = limit;
        for (int group = 0; group <= branches.groupCount(); group++) {
            List<WildcardBranches.Branch> candidates =
                    group < branches.groupCount() ? branches.candidates(group, path, from, to) : branches.regexes;
            for (int i = 0; i < candidates.size(); i++) {
                WildcardBranches.Branch branch = candidates.get(i);
                if (branch.node().lowest < best && branch.segment().matches(path, from, to)) {
                    best = search(branch.node(), path, to + 1, method, best, entered);
                }
            }
        }
        return best;
    }
}
