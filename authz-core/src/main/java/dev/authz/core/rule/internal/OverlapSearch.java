package dev.authz.core.rule.internal;

import dev.authz.core.path.internal.RegexSegment;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks the index with a pattern in place of a path. It serves analysis and explanations, never a decision. */
final class OverlapSearch {
    /** A node reached after so many segments of the pattern; {@code looping} if the node follows a {@code **}. */
    private record Step(IndexNode node, boolean looping, int consumed) {}

    private final List<Segment> pattern;
    private final int methods;
    private final IntConsumer work;
    private final Set<Step> seen = new HashSet<>();
    private final Deque<Step> open = new ArrayDeque<>();
    private final SortedSet<Integer> found = new TreeSet<>();

    private OverlapSearch(List<Segment> pattern, int methods, IntConsumer work) {
        this.pattern = pattern;
        this.methods = methods;
        this.work = work;
    }

    static SortedSet<Integer> find(IndexNode root, List<Segment> pattern, int methods, IntConsumer work) {
        OverlapSearch walk = new OverlapSearch(pattern, methods, work);
        walk.reach(root, false, 0);
        while (!walk.open.isEmpty()) {
            walk.expand(walk.open.remove());
        }
        return walk.found;
    }

    /** In order, the entries that match a path. Those with a regex are left out, since that would run it again. */
    static Stream<RuleEntry> matching(RuleSet rules, String path, int methods) {
        List<Segment> fixed = Arrays.stream(UrlPattern.split(path))
                .<Segment>map(Segment.Fixed::new)
                .toList();
        return rules.candidates(fixed, methods, steps -> {}).stream()
                .filter(entry -> entry.pattern().segments().stream().noneMatch(RegexSegment.class::isInstance))
                .filter(entry -> entry.pattern().matches(path));
    }

    private void expand(Step step) {
        IndexNode node = step.node();
        collect(node.endsWithRest);
        reach(node.many, true, step.consumed());
        if (step.consumed() == pattern.size()) {
            collect(node.endsHere);
            return;
        }
        Segment segment = pattern.get(step.consumed());
        int next = step.consumed() + 1;
        if (step.looping() || segment instanceof Segment.Many) {
            reach(node, step.looping(), next);
        }
        if (segment instanceof Segment.Fixed fixed) {
            followText(node, fixed.text(), next);
            return;
        }
        int after = segment instanceof Segment.Many ? step.consumed() : next;
        reach(node.any, false, after);
        if (node.fixed != null) {
            node.fixed.forEach(child -> reach(child, false, after));
        }
        if (node.branches != null) {
            node.branches.all().forEach(branch -> reach(branch.node(), false, after));
        }
    }

    private void followText(IndexNode node, String text, int next) {
        reach(node.any, false, next);
        if (node.fixed != null) {
            reach(node.fixed.get(text, 0, text.length()), false, next);
        }
        WildcardBranches branches = node.branches;
        if (branches != null) {
            branches.regexes.forEach(branch -> reach(branch.node(), false, next));
            for (int group = 0; group < branches.groupCount(); group++) {
                branches.candidates(group, text, 0, text.length()).forEach(branch -> reach(branch.node(), false, next));
            }
        }
    }

    private void reach(@Nullable IndexNode node, boolean looping, int consumed) {
        if (node != null) {
            work.accept(1);
            Step step = new Step(node, looping, consumed);
            if (seen.add(step)) {
                open.add(step);
            }
        }
    }

    private void collect(int[] endings) {
        for (int i = 0; i < endings.length; i += 2) {
            if ((endings[i] & methods) != 0) {
                found.add(endings[i + 1]);
            }
        }
    }
}
