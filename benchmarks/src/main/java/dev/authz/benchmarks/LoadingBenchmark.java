package dev.authz.benchmarks;

import dev.authz.core.Authorizer;
import java.lang.ref.Reference;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Checking, compiling, indexing and analysing a list of rules. */
@State(Scope.Benchmark)
public class LoadingBenchmark {
    @Param("1000")
    public int rules;

    private List<Workload.Line> lines = List.of();

    @Setup
    public void setUp() {
        lines = Workload.plain(rules);
    }

    @Benchmark
    public Authorizer load() {
        return Authz.load(lines);
    }

    /** What stays on the heap for each pattern, its text included. */
    static double retainedBytesPerPattern() {
        int count = 10_000;
        Authz.load(Workload.plain(10));
        long before = Heap.afterCollection();
        Authorizer kept = Authz.load(Workload.plain(count));
        try {
            return (Heap.afterCollection() - before) / (double) count;
        } finally {
            Reference.reachabilityFence(kept);
        }
    }
}
