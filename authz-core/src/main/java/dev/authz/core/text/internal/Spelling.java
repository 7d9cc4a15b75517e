package dev.authz.core.text.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds the valid name that a typo most likely meant. */
public final class Spelling {
    private Spelling() {}

    /** Returns " Did you mean X?", or nothing when no name is close. */
    public static String didYouMean(String typed, Collection<String> valid) {
        return nearest(typed, valid).map(name -> " Did you mean " + name + "?").orElse("");
    }

    public static Optional<String> nearest(String typed, Collection<String> valid) {
        String wanted = typed.toLowerCase(Locale.ROOT);
        int fewest = Math.min(3, 1 + wanted.length() / 4) + 1;
        String nearest = null;
        for (String name : valid) {
            if (Math.abs(name.length() - wanted.length()) < fewest) {
                int edits = edits(wanted, name.toLowerCase(Locale.ROOT));
                if (edits < fewest) {
                    fewest = edits;
                    nearest = name;
                }
            }
        }
        return Optional.ofNullable(nearest);
    }

    /** Edit distance in which swapping two neighbours counts once. */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
