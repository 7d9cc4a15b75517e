package dev.authz.core;

import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** Turns lines of cells, separated by a bar with spaces around it, into one test a line. */
public final class Table {
    private Table() {}

    public static Stream<DynamicTest> of(String lines, Consumer<String[]> check) {
        return lines.lines()
                .map(line -> DynamicTest.dynamicTest(line, () -> {
                    try {
                        check.accept(line.strip().split(" +\\| +", -1));
                    } catch (AssertionError | RuntimeException e) {
                        // Surefire names a dynamic test only by its number.
                        throw new AssertionError("In the row " + line + ": " + e, e);
                    }
                }));
    }
}
