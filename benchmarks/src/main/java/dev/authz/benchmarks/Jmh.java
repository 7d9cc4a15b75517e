package dev.authz.benchmarks;

import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;

/** Runs benchmarks with one set of options. */
final class Jmh {
    /** The contender that runs on another build of authz, and the property that names its jars. */
    static final String EARLIER = "earlier";

    private static final String CLASS_PATH = "java.class.path";
    private static final int FORKS = 3;

    /** One benchmark with its parameters. */
    record Case(String benchmark, int threads, Map<String, String> parameters) {
        static Case decision(String contender, String workload) {
            return new Case("DecisionBenchmark.decide", 1, Map.of("contender", contender, "workload", workload));
        }
    }

    private Jmh() {}

    /** The median nanoseconds of each case. They take turns fork by fork, so that a machine's drift hits all alike. */
    static double[] inTurns(Stream<Case> compared) {
        List<Case> cases = compared.toList();
        List<ListStatistics> times =
                cases.stream().map(each -> new ListStatistics()).toList();
        for (int fork = 0; fork < FORKS; fork++) {
            for (int i = 0; i < cases.size(); i++) {
                BenchmarkResult result = run(cases.get(i)).getAggregatedResult();
                for (IterationResult iteration : result.getIterationResults()) {
                    times.get(i).addValue(iteration.getPrimaryResult().getScore());
                }
                System.err.printf(
                        Locale.ROOT,
                        "%s: %,.0f ns%n",
                        cases.get(i),
                        result.getPrimaryResult().getScore());
            }
        }
        return times.stream().mapToDouble(each -> each.getPercentile(50)).toArray();
    }

    static double allocatedBytes(Case measured) {
        return Objects.requireNonNull(run(options(measured).addProfiler(GCProfiler.class))
                        .getSecondaryResults()
                        .get("gc.alloc.rate.norm"))
                .getScore();
    }

    private static ChainedOptionsBuilder options(Case measured) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(measured.benchmark() + "$")
                .threads(measured.threads())
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(1)
                // A context with its proxies takes the compiler longer.
                .warmupIterations(measured.benchmark().startsWith("Method") ? 9 : 4)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(400))
                .jvmArgs("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        measured.parameters().forEach(options::param);
        return options;
    }

    /** A fork takes its class path from this property. */
    private static RunResult run(Case measured) {
        String usual = System.getProperty(CLASS_PATH);
        if (measured.parameters().containsValue(EARLIER)) {
            System.setProperty(CLASS_PATH, System.getProperty(EARLIER) + File.pathSeparator + usual);
        }
        try {
            return run(options(measured));
        } finally {
            System.setProperty(CLASS_PATH, usual);
        }
    }

    private static RunResult run(ChainedOptionsBuilder options) {
        try {
            return new Runner(options.build()).runSingle();
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }
}
