package dev.authz.core.compare.internal;

import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.rule.internal.Runs;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Two lists of patterns, numbered one after the other, each ending in one that stands for no rule. Those that both lists have,
 * in the same order and with the same requirement, are unchanged: a request that matches no others is decided alike.
 */
final class Alignment {
    private static final List<Segment> EVERYTHING = List.of(new Segment.Many(null));

    /** The number of the first pattern of the second list. */
    final int second;

    final int size;
    private final List<@Nullable RuleEntry> entries = new ArrayList<>();
    private final BitSet unchanged = new BitSet();

    /** Takes whether the two engines decide alike, without which every pattern counts as changed. */
    Alignment(RuleSet before, RuleSet after, boolean sameEngine) {
        entries.addAll(before.entries());
        entries.add(null);
        this.second = entries.size();
        entries.addAll(after.entries());
        entries.add(null);
        this.size = entries.size();
        if (sameEngine) {
            align();
        }
    }

    private void align() {
        int head = 0;
        int tail = 0;
        int shorter = Math.min(second, size - second);
        for (; head < shorter && keyOf(head).equals(keyOf(second + head)); head++) {
            keep(head, second + head);
        }
        for (; head + tail < shorter && keyOf(second - 1 - tail).equals(keyOf(size - 1 - tail)); tail++) {
            keep(second - 1 - tail, size - 1 - tail);
        }
        // By hash alone, since both lists are in memory already. A clash only leaves a pattern changed.
        Map<Integer, Integer> byHash = new HashMap<>();
        IntStream.range(head, second - tail)
                .forEach(old -> byHash.putIfAbsent(keyOf(old).hashCode(), old));
        List<Integer> olds = new ArrayList<>();
        List<Integer> news = new ArrayList<>();
        for (int now = second + head; now < size - tail; now++) {
            Integer old = byHash.remove(keyOf(now).hashCode());
            if (old != null && keyOf(old).equals(keyOf(now))) {
                olds.add(old);
                news.add(now);
            }
        }
        Runs.longestRising(olds).stream().forEach(i -> keep(olds.get(i), news.get(i)));
    }

    private void keep(int old, int now) {
        unchanged.set(old);
        unchanged.set(now);
    }

    private List<Object> keyOf(int number) {
        RuleEntry entry = entry(number);
        return entry == null
                ? List.of()
                : List.of(entry.pattern().text(), entry.rule().methods(), entry.requirementKey());
    }

    /** Null for no rule. */
    @Nullable
    RuleEntry entry(int number) {
        return entries.get(number);
    }

    boolean isChanged(int number) {
        return !unchanged.get(number);
    }

    List<Segment> segmentsOf(int number) {
        RuleEntry entry = entry(number);
        return entry == null ? EVERYTHING : entry.pattern().segments();
    }

    int methodsOf(int number) {
        RuleEntry entry = entry(number);
        return entry == null ? HttpMethods.ALL : entry.rule().methods();
    }
}
