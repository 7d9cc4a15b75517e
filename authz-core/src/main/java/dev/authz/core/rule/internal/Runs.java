package dev.authz.core.rule.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Tells which items of a list have kept their order. */
public final class Runs {
    private Runs() {}

    /** The most rules that can be said to have stayed in place, so that moving one does not count as moving all. */
    public static BitSet longestRising(List<Integer> numbers) {
        int[] previous = new int[numbers.size()];
        int[] lastOfRun = new int[numbers.size()];
        int[] lowestEnd = new int[numbers.size()];
        int longest = 0;
        for (int i = 0; i < numbers.size(); i++) {
            int length = -Arrays.binarySearch(lowestEnd, 0, longest, numbers.get(i)) - 1;
            previous[i] = length == 0 ? -1 : lastOfRun[length - 1];
            lastOfRun[length] = i;
            lowestEnd[length] = numbers.get(i);
            longest = Math.max(longest, length + 1);
        }
        BitSet run = new BitSet();
        for (int i = longest == 0 ? -1 : lastOfRun[longest - 1]; i >= 0; i = previous[i]) {
            run.set(i);
        }
        return run;
    }
}
