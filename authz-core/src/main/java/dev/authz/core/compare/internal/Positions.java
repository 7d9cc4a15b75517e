package dev.authz.core.compare.internal;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How far each of several patterns has got, in order. A pattern may be at several steps at once. */
final class Positions {
    // No pattern has this many characters, let alone segments.
    private static final int STEPS = 2048;
    private static final int OVERHEAD = 32;

    private final int[] all;

    private Positions(int[] all) {
        this.all = all;
    }

    static Positions of(IntStream.Builder unsorted) {
        int[] sorted = unsorted.build().toArray();
        Arrays.sort(sorted);
        int count = 0;
        for (int position : sorted) {
            if (count == 0 || sorted[count - 1] != position) {
                sorted[count++] = position;
            }
        }
        return new Positions(Arrays.copyOf(sorted, count));
    }

    static int at(int owner, int step) {
        return owner * STEPS + step;
    }

    static int ownerOf(int position) {
        return position / STEPS;
    }

    static int stepOf(int position) {
        return position % STEPS;
    }

    IntStream stream() {
        return Arrays.stream(all);
    }

    /** Those that pass a test, which sees them in order. */
    Positions keeping(IntPredicate test) {
        return new Positions(stream().filter(test).toArray());
    }

    /** About how many words of memory it takes to remember this. */
    int cost() {
        return all.length + OVERHEAD;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Positions that && Arrays.equals(all, that.all);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(all);
    }
}
