package dev.authz.core.compare.internal;

import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.rule.internal.Runs;
import dev.authz.core.rule.internal.Shorthand;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Two lists of patterns, numbered one after the other, each ending in one that stands for no rule. Those that both lists have,
 * in the same order and with the same requirement, are unchanged: a request that matches no others is decided alike. The rivals of the patterns are numbered behind them all.
 */
final class Alignment {
    private static final List<Segment> EVERYTHING = List.of(new Segment.Many(null));

    private static final int FEW = 8;

    /** The number of the first pattern of the second list. */
    final int second;

    final int size;
    private final RuleSet before;
    private final RuleSet after;
    private final List<Shorthand.Rival> rivals;
    private final BitSet unchanged = new BitSet();

    /** Takes whether the two engines decide alike, without which every pattern counts as changed. */
    Alignment(RuleSet before, RuleSet after, boolean sameEngine) {
        this.before = before;
        this.after = after;
        this.second = before.entries().size() + 1;
        this.size = second + after.entries().size() + 1;
        this.rivals = Stream.of(before, after)
                .filter(RuleSet::hasConditions)
                .flatMap(rules -> rules.entries().stream())
                .flatMap(entry -> entry.rivals().stream())
                .distinct()
                .toList();
        unchanged.set(size, size + rivals.size());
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
        Map<ByteBuffer, Integer> byKey = new HashMap<>();
        IntStream.range(head, second - tail).forEach(old -> byKey.putIfAbsent(keyOf(old), old));
        List<Integer> olds = new ArrayList<>();
        List<Integer> news = new ArrayList<>();
        for (int now = second + head; now < size - tail; now++) {
            Integer old = byKey.remove(keyOf(now));
            if (old != null) {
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

    private boolean isNoRule(int number) {
        return number == second - 1 || number == size - 1;
    }

    private ByteBuffer keyOf(int number) {
        if (isNoRule(number)) {
            return ByteBuffer.allocate(0);
        }
        return number < second
                ? before.fingerprints().of(number)
                : after.fingerprints().of(number - second);
    }

    /** Null for no rule. */
    @Nullable
    RuleEntry entry(int number) {
        return isNoRule(number)
                ? null
                : number < second
                        ? before.entries().get(number)
                        : after.entries().get(number - second);
    }

    /** The changed patterns, and all that may match a path that one of them does. The indexes find those for a few that start with fixed text. */
    IntStream relevant(IntConsumer work) {
        int[] changed = IntStream.iterate(
                        unchanged.nextClearBit(0), at -> at < size, at -> unchanged.nextClearBit(at + 1))
                .toArray();
        if (changed.length > FEW
                || !rivals.isEmpty()
                || Arrays.stream(changed).anyMatch(at -> !(segmentsOf(at).get(0) instanceof Segment.Fixed))) {
            return IntStream.range(0, size + rivals.size());
        }
        IntStream.Builder relevant = IntStream.builder();
        for (int number : changed) {
            relevant.add(number).add(second - 1).add(size - 1);
            List<Segment> path = segmentsOf(number);
            before.candidates(path, HttpMethods.ALL, work).forEach(entry -> relevant.add(entry.position()));
            after.candidates(path, HttpMethods.ALL, work).forEach(entry -> relevant.add(second + entry.position()));
        }
        return relevant.build();
    }

    boolean isChanged(int number) {
        return !unchanged.get(number);
    }

    /** Whether the pattern takes a request that it matches, as do these others. */
    Truth takes(int number, int[] matching) {
        RuleEntry entry = entry(number);
        Predicate<Shorthand.Rival> matchesToo = rival -> Arrays.stream(matching)
                .anyMatch(other -> other >= size && rivals.get(other - size).equals(rival));
        return entry == null ? Truth.TRUE : entry.takes(matchesToo);
    }

    boolean hasRivals(int number) {
        RuleEntry entry = rivals.isEmpty() ? null : entry(number);
        return entry != null && !entry.rivals().isEmpty();
    }

    List<Segment> segmentsOf(int number) {
        if (number >= size) {
            return rivals.get(number - size).pattern().segments();
        }
        RuleEntry entry = entry(number);
        return entry == null ? EVERYTHING : entry.pattern().segments();
    }

    int methodsOf(int number) {
        if (number >= size) {
            return rivals.get(number - size).methods();
        }
        RuleEntry entry = entry(number);
        return entry == null ? HttpMethods.ALL : entry.methods();
    }
}
