package dev.authz.core.compare.internal;

import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.text.internal.WorkBudget;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds each pair of patterns that govern one request, before and after, where either may have changed. It runs both lists over
 * a path at once, segment by segment, and tries one segment of each kind that they can tell apart.
 */
final class RequestSearch {
    private static final int MOST_WORDS = 5_000_000;

    /** Takes the patterns' numbers, and a path that is null where regexes or rivals leave open whether there is one. */
    interface Pairs {
        void accept(int before, int after, String method, @Nullable String path);
    }

    private record Prefix(Positions positions, @Nullable String path) {}

    private final Alignment lists;
    private final IntConsumer work;
    private final Pairs pairs;
    private final WorkBudget memory = WorkBudget.ofSteps(MOST_WORDS);
    private final Set<Positions> seen = new HashSet<>();
    private final Set<Positions> supposed = new HashSet<>();
    private final Deque<Positions> openSupposed = new ArrayDeque<>();
    private final Map<List<Object>, List<SegmentKind>> kinds = new HashMap<>();
    private final Deque<Prefix> open = new ArrayDeque<>();

    RequestSearch(Alignment lists, IntConsumer work, Pairs pairs) {
        this.lists = lists;
        this.work = work;
        this.pairs = pairs;
    }

    /** All real paths come first. */
    void run() {
        IntStream.Builder start = IntStream.builder();
        lists.relevant(work).forEach(pattern -> enter(Positions.at(pattern, 0), start));
        expand(new Prefix(undominated(Positions.of(start)), ""));
        while (!open.isEmpty() || !openSupposed.isEmpty()) {
            if (open.isEmpty()) {
                arrive(openSupposed.remove(), null);
            } else {
                expand(open.remove());
            }
        }
    }

    private void expand(Prefix prefix) {
        Map<String, List<Integer>> byText = new LinkedHashMap<>();
        List<Integer> wild = new ArrayList<>();
        prefix.positions().stream().filter(at -> !isAtEnd(at)).forEach(at -> {
            if (segmentAt(at) instanceof Segment.Fixed fixed) {
                byText.computeIfAbsent(fixed.text(), text -> new ArrayList<>()).add(at);
            } else {
                wild.add(at);
            }
        });
        List<Integer> changedWild = wild.stream().filter(this::isChanged).toList();
        if (!changedWild.isEmpty()) {
            for (SegmentKind kind : kindsBesides(byText.keySet(), wild)) {
                follow(prefix, kind, List.of(), wild, changedWild);
            }
        }
        // A trailing slash.
        byText.putIfAbsent("", List.of());
        byText.forEach((text, named) -> follow(prefix, new SegmentKind(text, null), named, wild, changedWild));
    }

    /** The same wildcards, such as file endings, are often open after every segment. */
    private List<SegmentKind> kindsBesides(Set<String> taken, List<Integer> wild) {
        List<Segment> wildcards = wild.stream()
                .map(this::segmentAt)
                .filter(segment -> !(segment instanceof Segment.Many))
                .distinct()
                .toList();
        return kinds.computeIfAbsent(List.of(Set.copyOf(taken), wildcards), unused -> {
            List<SegmentKind> found = SegmentKind.besides(taken, wildcards, work);
            memory.accept(2 * taken.size() + wildcards.size() + 16 * found.size());
            return found;
        });
    }

    private void follow(
            Prefix prefix, SegmentKind kind, List<Integer> named, List<Integer> wild, List<Integer> changedWild) {
        if (named.stream().noneMatch(this::isChanged)
                && changedWild.stream().noneMatch(at -> kind.matches(segmentAt(at), work))) {
            return;
        }
        IntStream.Builder all = IntStream.builder();
        named.forEach(at -> advance(at, all));
        wild.stream().filter(at -> kind.matches(segmentAt(at), work)).forEach(at -> advance(at, all));
        Positions next = undominated(Positions.of(all));
        if (next.stream().noneMatch(this::isChanged)) {
            return;
        }
        String path = prefix.path() == null || kind.supposed() != null
                ? null
                : prefix.path() + "/"
                        + URLEncoder.encode(kind.text(), StandardCharsets.UTF_8).replace("+", "%20");
        if (kind.text().isEmpty()) {
            report(next, path);
        } else if (path != null) {
            arrive(next, path);
        } else if (supposed.add(next)) {
            openSupposed.add(next);
            memory.accept(next.cost());
        }
    }

    private void arrive(Positions positions, @Nullable String path) {
        report(positions, path);
        Positions going = positions.keeping(at -> !isAtEnd(at));
        if (going.stream().anyMatch(this::isChanged) && seen.add(going)) {
            memory.accept(going.cost() + (path == null ? 0 : path.length() / 4));
            open.add(new Prefix(going, path));
        }
    }

    private void report(Positions positions, @Nullable String path) {
        int[] matching =
                positions.stream().filter(this::isAtEnd).map(Positions::ownerOf).toArray();
        for (int methods = HttpMethods.ALL; methods != 0; ) {
            String name = HttpMethods.example(methods);
            int method = HttpMethods.bit(name);
            int alike = HttpMethods.ALL;
            work.accept(matching.length);
            for (int pattern : matching) {
                int own = lists.methodsOf(pattern);
                alike &= (own & method) != 0 ? own : ~own;
            }
            int[] taking = Arrays.stream(matching)
                    .filter(pattern -> (lists.methodsOf(pattern) & method) != 0)
                    .toArray();
            List<Integer> befores = mayGovern(taking, 0);
            List<Integer> afters = mayGovern(taking, lists.second);
            for (int before : befores) {
                for (int after : afters) {
                    if (lists.isChanged(before) || lists.isChanged(after)) {
                        pairs.accept(before, after, name, befores.size() + afters.size() == 2 ? path : null);
                    }
                }
            }
            methods &= ~alike;
        }
    }

    /** The patterns that may govern, in the list that starts at this number. There are several if a rival is not sure. */
    private List<Integer> mayGovern(int[] matching, int list) {
        List<Integer> found = new ArrayList<>(1);
        for (int pattern : matching) {
            Truth takes = pattern < list
                    ? Truth.FALSE
                    : lists.hasRivals(pattern) ? lists.takes(pattern, matching) : Truth.TRUE;
            if (takes != Truth.FALSE) {
                found.add(pattern);
            }
            if (takes == Truth.TRUE) {
                break;
            }
        }
        return found;
    }

    /** Drops the patterns that can no longer govern, since earlier ones of their list match whatever follows. */
    private Positions undominated(Positions positions) {
        work.accept(positions.cost());
        int[] taken = new int[2];
        int[] takenBefore = new int[2];
        int[] current = {-1};
        return positions.keeping(at -> {
            int pattern = Positions.ownerOf(at);
            if (pattern >= lists.size) {
                return true;
            }
            int list = pattern < lists.second ? 0 : 1;
            if (pattern != current[0]) {
                current[0] = pattern;
                takenBefore[list] = taken[list];
            }
            if (Positions.stepOf(at) == lists.segmentsOf(pattern).size() - 1
                    && segmentAt(at) instanceof Segment.Many
                    && !lists.hasRivals(pattern)) {
                taken[list] |= lists.methodsOf(pattern);
            }
            return (lists.methodsOf(pattern) & ~takenBefore[list]) != 0;
        });
    }

    /** Moves past a segment that has matched. A {@code **} stays, since it may take more. */
    private void advance(int position, IntStream.Builder positions) {
        enter(segmentAt(position) instanceof Segment.Many ? position : position + 1, positions);
    }

    private void enter(int position, IntStream.Builder positions) {
        for (int at = position; ; at++) {
            work.accept(1);
            positions.add(at);
            if (isAtEnd(at) || !(segmentAt(at) instanceof Segment.Many)) {
                return;
            }
        }
    }

    private boolean isChanged(int position) {
        return lists.isChanged(Positions.ownerOf(position));
    }

    private boolean isAtEnd(int position) {
        return Positions.stepOf(position)
                == lists.segmentsOf(Positions.ownerOf(position)).size();
    }

    private Segment segmentAt(int position) {
        return lists.segmentsOf(Positions.ownerOf(position)).get(Positions.stepOf(position));
    }
}
