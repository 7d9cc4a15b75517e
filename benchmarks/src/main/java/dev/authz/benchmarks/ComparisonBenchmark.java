package dev.authz.benchmarks;

import dev.authz.core.Authorizer;
import dev.authz.core.compare.Comparison;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Comparing two loaded lists that differ in what one rule asks for. */
@State(Scope.Benchmark)
public class ComparisonBenchmark {
    @Param("1000")
    public int rules;

    /** Which rule differs: the middle one, or a last one for all other paths, which every rule overlaps. */
    @Param("middle")
    public String changed = "";

    private List<Authorizer> versions = List.of();

    @Setup
    public void setUp() {
        versions = Stream.of("authenticated", "permitAll")
                .map(access -> {
                    List<Workload.Line> lines = new ArrayList<>(Workload.plain(rules));
                    boolean middle = changed.equals("middle");
                    int at = middle ? rules / 2 : rules - 1;
                    lines.set(at, new Workload.Line(null, middle ? lines.get(at).pattern() : "/**", 0, access));
                    return Authz.load(lines);
                })
                .toList();
        if (compare().verdict() != Comparison.Verdict.WIDER) {
            throw new IllegalStateException(compare().toString());
        }
    }

    @Benchmark
    public Comparison compare() {
        return versions.get(0).compareWith(versions.get(1));
    }
}
