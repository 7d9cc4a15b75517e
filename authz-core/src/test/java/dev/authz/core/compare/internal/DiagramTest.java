package dev.authz.core.compare.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.text.internal.WorkBudget;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Functions of four variables, against their truth tables. Bit i of a table is the value where the variables spell i. */
class DiagramTest {
    private static final int VARIABLES = 4;
    private static final int ROWS = 1 << VARIABLES;

    private static int of(Diagram diagram, IntPredicate table) {
        int function = Diagram.NO;
        for (int row : IntStream.range(0, ROWS).filter(table).toArray()) {
            int only = Diagram.YES;
            for (int i = 0; i < VARIABLES; i++) {
                only = diagram.and(only, has(row, i) ? diagram.variable(i) : diagram.not(diagram.variable(i)));
            }
            function = diagram.or(function, only);
        }
        return function;
    }

    private static boolean has(int bits, int bit) {
        return (bits >> bit & 1) == 1;
    }

    @Property(seed = "1", tries = 300)
    void eliminatingVariablesFollowsTheTable(@ForAll short table, @ForAll @IntRange(max = ROWS - 1) int gone) {
        Diagram diagram = new Diagram(steps -> {});
        int function = of(diagram, row -> has(table, row));
        assertThat(diagram.unless(function, variable -> has(gone, variable)))
                .isEqualTo(of(diagram, row -> has(table, row & ~gone)));
        assertThat(diagram.always(function, variable -> has(gone, variable)))
                .isEqualTo(of(
                        diagram,
                        row -> IntStream.range(0, ROWS).allMatch(any -> has(table, (row & ~gone) | (any & gone)))));
    }

    @Property(seed = "1", tries = 300)
    void theLeastCasesAreAllThatSufficeAndCannotBeShortened(@ForAll short table) {
        Set<Set<Integer>> sufficient = new HashSet<>();
        for (int named = 0; named < ROWS; named++) {
            for (int values = 0; values < ROWS; values++) {
                int mask = named;
                int wanted = values;
                if (IntStream.range(0, ROWS).allMatch(row -> ((row ^ wanted) & mask) != 0 || has(table, row))) {
                    sufficient.add(IntStream.range(0, VARIABLES)
                            .filter(i -> has(mask, i))
                            .mapToObj(i -> has(wanted, i) ? i : ~i)
                            .collect(Collectors.toSet()));
                }
            }
        }
        Diagram diagram = new Diagram(steps -> {});
        assertThat(diagram.leastCases(of(diagram, row -> has(table, row))))
                .isEqualTo(sufficient.stream()
                        .filter(one ->
                                sufficient.stream().noneMatch(other -> !other.equals(one) && one.containsAll(other)))
                        .collect(Collectors.toSet()));
    }

    @Test
    void eachNewStepIsPaidForAndAHugeFunctionIsGivenUp() {
        AtomicInteger paid = new AtomicInteger();
        Diagram diagram = new Diagram(paid::addAndGet);
        int both = diagram.and(diagram.variable(0), diagram.variable(1));
        assertThat(paid.getAndSet(0)).isPositive();
        assertThat(diagram.always(both, variable -> true)).isEqualTo(Diagram.NO);
        assertThat(paid.get()).isPositive();
        // Pairs that stand far apart in the order double the diagram each.
        assertThatThrownBy(() -> IntStream.range(0, 18)
                        .reduce(
                                Diagram.NO,
                                (function, i) -> diagram.or(
                                        function, diagram.and(diagram.variable(i), diagram.variable(i + 18)))))
                .isInstanceOf(WorkBudget.Exhausted.class);
    }
}
