package dev.authz.benchmarks;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs single benchmarks with one set of options, each at most once. */
final class Jmh {
    /** A mean, and half the width of its 99.9% confidence interval. */
    record Nanos(double mean, double error) {
        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%,.0f ± %,.0f", mean, error);
        }
    }

    private final Map<List<Object>, Nanos> known = new HashMap<>();

    Nanos decision(String contender, String workload) {
        return time("DecisionBenchmark.decide", 1, Map.of("contender", contender, "workload", workload));
    }

    Nanos time(String benchmark, int threads, Map<String, String> parameters) {
        return known.computeIfAbsent(List.of(benchmark, threads, parameters), unused -> {
            var result = run(options(benchmark, parameters).threads(threads)).getPrimaryResult();
            Nanos nanos = new Nanos(result.getScore(), result.getScoreError());
            System.err.println(benchmark + " " + new TreeMap<>(parameters) + " on " + threads + ": " + nanos + " ns");
            return nanos;
        });
    }

    double allocatedBytes(String benchmark, Map<String, String> parameters) {
        return Objects.requireNonNull(
                        run(options(benchmark, parameters).forks(1).addProfiler(GCProfiler.class))
                                .getSecondaryResults()
                                .get("gc.alloc.rate.norm"))
                .getScore();
    }

    private static ChainedOptionsBuilder options(String benchmark, Map<String, String> parameters) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(benchmark + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(2)
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(6)
                .measurementTime(TimeValue.milliseconds(500))
                .jvmArgs("-Xms1g", "-Xmx1g")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        return options;
    }

    private static RunResult run(ChainedOptionsBuilder options) {
        try {
            return new Runner(options.build()).runSingle();
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }
}
