package dev.authz.benchmarks;

import dev.authz.benchmarks.Jmh.Case;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the chosen parts, and prints their figures and how they stand to the targets as Markdown tables. */
public final class Report {
    private static final List<String> PARTS = List.of(
            "peers", "scaling", "expressions", "methods", "threads", "loading", "comparing", "start", "tomcat", "soak");
    private static final List<String> CONTENDERS = List.of("authz", "dsl", "spel", "voters", "shiro", "casbin");
    private static final List<String> LABELS = List.of(
            "authz",
            "Spring Security, DSL managers",
            "Spring Security, SpEL manager",
            "Spring Security, legacy voters",
            "Shiro",
            "jCasbin");

    private final List<String> times =
            new ArrayList<>(List.of("| ns a decision | 3 rules | 100 | 1,000 | 200 mixed |", "|---|--:|--:|--:|--:|"));
    private final List<String> targets =
            new ArrayList<>(List.of("| Measure | Figures | Result | Target | Met |", "|---|---|--:|--:|---|"));

    private Report() {}

    /** Takes "all", or names of parts with commas. */
    public static void main(String[] arguments) throws Exception {
        List<String> parts = arguments[0].equals("all") ? PARTS : List.of(arguments[0].split(",", -1));
        if (!PARTS.containsAll(parts)) {
            throw new IllegalArgumentException("The parts are " + String.join(", ", PARTS));
        }
        Report report = new Report();
        for (String part : parts) {
            switch (part) {
                case "peers" -> report.peers();
                case "scaling" -> report.scaling();
                case "expressions" -> report.expressions();
                case "methods" -> report.methods();
                case "threads" -> report.threads();
                case "loading" -> report.loading();
                case "comparing" -> report.comparing();
                case "start" -> report.start();
                case "tomcat" -> report.tomcat();
                default -> report.soak();
            }
        }
        System.out.println("\n" + (parts.contains("peers") ? String.join("\n", report.times) + "\n\n" : "")
                + String.join("\n", report.targets));
    }

    private void peers() {
        double[] three = decisions("3", CONTENDERS);
        double[] hundred = decisions("100", CONTENDERS);
        double[] thousand = decisions("1000", CONTENDERS);
        // Shiro and jCasbin are set up here for paths alone, and the mixed rules name methods.
        double[] mixed = decisions("mixed", CONTENDERS.subList(0, 4));
        for (int i = 0; i < CONTENDERS.size(); i++) {
            times.add(format(
                    "| %s | %,.0f | %,.0f | %,.0f | %s |",
                    LABELS.get(i),
                    three[i],
                    hundred[i],
                    thousand[i],
                    i < mixed.length ? format("%,.0f", mixed[i]) : ""));
        }
        faster("the DSL, 3 rules", three, 2);
        faster("the DSL, 100 rules", hundred, 15);
        faster("the DSL, 1,000 rules", thousand, 100);
        faster("the DSL, 200 mixed rules", mixed, 10);
        faster("the legacy voters, 3 rules", new double[] {three[0], three[CONTENDERS.indexOf("voters")]}, 5);
    }

    private static double[] decisions(String workload, List<String> contenders) {
        return Jmh.inTurns(contenders.stream().map(contender -> Case.decision(contender, workload)));
    }

    /** Takes our time and then the peer's. */
    private void faster(String than, double[] nanos, double target) {
        atLeast(
                "Times faster than " + than,
                format("%,.0f ns against %,.0f", nanos[0], nanos[1]),
                nanos[1] / nanos[0],
                target);
    }

    private void scaling() {
        double[] sizes = Jmh.inTurns(Stream.of("10000", "100").map(rules -> Case.decision("authz", rules)));
        atMost(
                "Time at 10,000 rules over that at 100",
                format("%.0f ns and %.0f", sizes[0], sizes[1]),
                sizes[0] / sizes[1],
                2);
        double[] places = Jmh.inTurns(Stream.of("first", "last", "none").map(place -> Case.decision("authz", place)));
        DoubleSummaryStatistics range = Arrays.stream(places).summaryStatistics();
        atMost(
                "Slowest over fastest of the first of 10,000 rules, the last, and no match",
                format("%.0f ns, %.0f and %.0f", places[0], places[1], places[2]),
                range.getMax() / range.getMin(),
                2);
        atMost(
                "Bytes allocated for a decision",
                "200 mixed rules, with the Decision kept",
                Jmh.allocatedBytes(new Case("DecisionBenchmark.keepDecision", 1, Map.of("workload", "mixed"))),
                100);
    }

    private void expressions() {
        faster("the SpEL manager, with a path variable", decisions("variable", List.of("authz", "spel")), 1);
        faster("the SpEL manager, with a bean", decisions("bean", List.of("authz", "spel")), 1);
    }

    private void methods() {
        faster(
                "Spring Security's granted `@PreAuthorize` call",
                Jmh.inTurns(Stream.of("authz", "spring-security")
                        .map(contender -> new Case("MethodBenchmark.call", 1, Map.of("contender", contender)))),
                8);
    }

    private void threads() {
        double[] nanos = Jmh.inTurns(Stream.of("decide", "control")
                .flatMap(benchmark -> Stream.of(1, 2)
                        .map(threads ->
                                new Case("DecisionBenchmark." + benchmark, threads, Map.of("workload", "1000")))));
        atLeast(
                "Throughput of two threads over one",
                format("a loop that shares nothing gains %.2f", 2 * nanos[2] / nanos[3]),
                2 * nanos[0] / nanos[1],
                1.8);
    }

    private void loading() {
        double[] nanos = Jmh.inTurns(
                Stream.of("10000", "1000").map(rules -> new Case("LoadingBenchmark.load", 1, Map.of("rules", rules))));
        atMost(
                "Loading and analysing 10,000 rules over 1,000",
                format("%.1f ms and %.1f", nanos[0] / 1e6, nanos[1] / 1e6),
                nanos[0] / nanos[1],
                15);
        atMost("Bytes retained for a pattern", "10,000 rules", LoadingBenchmark.retainedBytesPerPattern(), 2_000);
    }

    private void comparing() {
        for (String changed : List.of("middle", "last")) {
            double[] nanos = Jmh.inTurns(Stream.concat(
                    Stream.of(new Case("LoadingBenchmark.load", 1, Map.of("rules", "1000"))),
                    Stream.of("1000", "10000")
                            .map(rules -> new Case(
                                    "ComparisonBenchmark.compare", 1, Map.of("rules", rules, "changed", changed)))));
            String which = changed.equals("last") ? "a last one for `/**`" : "the middle one";
            atMost(
                    "Comparing 1,000 rules that differ in " + which + ", over loading them",
                    format("%.2f ms and %.2f", nanos[1] / 1e6, nanos[0] / 1e6),
                    nanos[1] / nanos[0],
                    3);
            atMost(
                    "The same for 10,000 rules over 1,000",
                    format("%.2f ms and %.2f", nanos[2] / 1e6, nanos[1] / 1e6),
                    nanos[2] / nanos[1],
                    15);
        }
    }

    private void start() throws Exception {
        List<StartUp.Round> rounds = StartUp.measure();
        atMost(
                "What the checks add to the start of 2,000 beans and 1,000 endpoints",
                format(
                        "%.2f s of %.1f; %.1f s with no authz and no proxies",
                        median(rounds.stream().map(StartUp.Round::checks).toList()),
                        median(rounds.stream().map(StartUp.Round::with).toList()),
                        median(rounds.stream().map(StartUp.Round::without).toList())),
                median(rounds.stream()
                        .map(round -> round.checks() / (round.with() - round.checks()))
                        .toList()),
                0.1);
    }

    private void tomcat() throws Exception {
        Map<String, List<Double>> rates = Throughput.measure();
        List<Double> none = Objects.requireNonNull(rates.get("none"));
        Function<String, List<Double>> shares = guard -> IntStream.range(0, none.size())
                .mapToObj(i -> Objects.requireNonNull(rates.get(guard)).get(i) / none.get(i))
                .toList();
        List<Double> ours = shares.apply("authz");
        atLeast(
                "Requests a second through Tomcat over no security",
                format(
                        "%,.0f a second without; rounds from %.2f to %.2f; Spring Security %.2f",
                        median(none),
                        Collections.min(ours),
                        Collections.max(ours),
                        median(shares.apply("spring-security"))),
                median(ours),
                0.95);
    }

    private void soak() throws Exception {
        Soak.Outcome outcome = new Soak().run();
        List<Long> heap = outcome.heap();
        long first = heap.get(0);
        long last = heap.get(heap.size() - 1);
        atMost(
                "Wrong answers in two minutes of mixed callers",
                format("%,d requests", outcome.requests()),
                (double) outcome.wrong(),
                0);
        atMost(
                "Live heap after those two minutes, over that after 15 seconds",
                format("%.1f MB and %.1f", last / 1e6, first / 1e6),
                last / (double) first,
                1.05);
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private void atLeast(String measure, String figures, double result, double target) {
        target(measure, figures, result, "≥ ", target, result >= target);
    }

    private void atMost(String measure, String figures, double result, double target) {
        target(measure, figures, result, "≤ ", target, result <= target);
    }

    private void target(String measure, String figures, double result, String bound, double target, boolean met) {
        NumberFormat number = NumberFormat.getInstance(Locale.ENGLISH);
        number.setMaximumFractionDigits(result < 10 ? 2 : result < 100 ? 1 : 0);
        targets.add("| "
                + String.join(
                        " | ",
                        measure,
                        figures,
                        number.format(result),
                        bound + number.format(target),
                        met ? "yes" : "**no**")
                + " |");
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
