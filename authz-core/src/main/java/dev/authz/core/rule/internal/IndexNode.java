package dev.authz.core.rule.internal;

import dev.authz.core.path.internal.Glob;
import dev.authz.core.path.internal.Segment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One place in the tree of pattern segments. It is changed only while its index is built. */
final class IndexNode {
    static final int UNBOUNDED = Integer.MAX_VALUE;

    private static final int[] NO_ENDINGS = {};

    /** The lowest pattern number at or below this node, which lets a search skip it. */
    final int lowest;

    @Nullable
    TextTable<IndexNode> fixed;
    /** After {@code *} or a plain variable. */
    @Nullable
    IndexNode any;
    /** After any other glob, or a regex. */
    @Nullable
    WildcardBranches branches;
    /** After an inner {@code **}. */
    @Nullable
    IndexNode many;
    /** For a node after an inner {@code **}: whether another lies below it. */
    boolean hasManyBelow;
    /** For a node after an inner {@code **}: the most segments that a pattern below it can still match. */
    int reach;

    // Pairs of method bits and pattern number, in rising order of number.
    int[] endsHere = NO_ENDINGS;
    int[] endsWithRest = NO_ENDINGS;

    IndexNode(int lowest) {
        this.lowest = lowest;
    }

    IndexNode child(Segment segment, int number) {
        if (segment instanceof Segment.Fixed text) {
            fixed = fixed == null ? new TextTable<>() : fixed;
            return fixed.computeIfAbsent(text.text(), () -> new IndexNode(number));
        }
        if (segment instanceof Segment.Many) {
            many = many == null ? new IndexNode(number) : many;
            return many;
        }
        if (segment instanceof Glob glob && glob.shape().equals("*")) {
            any = any == null ? new IndexNode(number) : any;
            return any;
        }
        branches = branches == null ? new WildcardBranches() : branches;
        return branches.child(segment, number);
    }

    /** Adds an ending unless earlier ones take all its methods, so a list never outgrows the number of methods. */
    static int[] withEnding(int[] endings, int methods, int number) {
        int open = methods;
        for (int i = 0; i < endings.length; i += 2) {
            open &= ~endings[i];
        }
        if (open == 0) {
            return endings;
        }
        int[] longer = Arrays.copyOf(endings, endings.length + 2);
        longer[endings.length] = open;
        longer[endings.length + 1] = number;
        return longer;
    }

    /** The lower of {@code best} and the ending for this method. */
    static int better(int[] endings, int method, int best) {
        for (int i = 0; i < endings.length; i += 2) {
            if ((endings[i] & method) != 0) {
                return Math.min(best, endings[i + 1]);
            }
        }
        return best;
    }
}
