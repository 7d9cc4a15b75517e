package dev.authz.benchmarks;

import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the chosen parts, and prints their figures and how they stand to the targets as Markdown tables. */
public final class Report {
    private static final List<String> PARTS =
            List.of("peers", "scaling", "expressions", "methods", "threads", "loading", "tomcat", "soak");
    private static final List<String> PLAIN = List.of("3", "100", "1000");

    private final Jmh jmh = new Jmh();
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
                case "tomcat" -> report.tomcat();
                default -> report.soak();
            }
        }
        System.out.println("\n" + (parts.contains("peers") ? String.join("\n", report.times) + "\n\n" : "")
                + String.join("\n", report.targets));
    }

    private void peers() {
        row("authz", "authz", true);
        row("dsl", "Spring Security, DSL managers", true);
        row("spel", "Spring Security, SpEL manager", true);
        row("voters", "Spring Security, legacy voters", true);
        row("shiro", "Shiro", false);
        row("casbin", "jCasbin", false);
        faster("the DSL, 3 rules", "dsl", "3", 2);
        faster("the DSL, 100 rules", "dsl", "100", 15);
        faster("the DSL, 1,000 rules", "dsl", "1000", 100);
        faster("the DSL, 200 mixed rules", "dsl", "mixed", 10);
        faster("the legacy voters, 3 rules", "voters", "3", 5);
    }

    private void row(String contender, String label, boolean mixed) {
        times.add("| " + label + " | "
                + PLAIN.stream()
                        .map(rules -> jmh.decision(contender, rules).toString())
                        .collect(Collectors.joining(" | "))
                + " | " + (mixed ? jmh.decision(contender, "mixed") : "") + " |");
    }

    private void faster(String than, String peer, String workload, double target) {
        faster(than, jmh.decision(peer, workload), jmh.decision("authz", workload), target);
    }

    private void faster(String than, Jmh.Nanos theirs, Jmh.Nanos ours, double target) {
        atLeast(
                "Times faster than " + than,
                format("%,.0f ns against %,.0f", ours.mean(), theirs.mean()),
                theirs.mean() / ours.mean(),
                target);
    }

    private void scaling() {
        double few = jmh.decision("authz", "100").mean();
        double many = jmh.decision("authz", "10000").mean();
        atMost("Time at 10,000 rules over that at 100", format("%.0f ns and %.0f", many, few), many / few, 2);
        List<Double> places = Stream.of("first", "last", "none")
                .map(place -> jmh.decision("authz", place).mean())
                .toList();
        atMost(
                "Slowest over fastest of first rule, last rule and no match",
                format("%.0f ns, %.0f and %.0f", places.toArray()),
                Collections.max(places) / Collections.min(places),
                2);
        atMost(
                "Bytes allocated for a decision",
                "200 mixed rules, with the Decision kept",
                jmh.allocatedBytes("DecisionBenchmark.keepDecision", Map.of("workload", "mixed")),
                100);
    }

    private void expressions() {
        faster("its SpEL manager, with a path variable", "spel", "variable", 1);
        faster("its SpEL manager, with a bean", "spel", "bean", 1);
    }

    private void methods() {
        faster(
                "its granted `@PreAuthorize` call",
                jmh.time("MethodBenchmark.call", 1, Map.of("contender", "spring-security")),
                jmh.time("MethodBenchmark.call", 1, Map.of("contender", "authz")),
                8);
    }

    private void threads() {
        Map<String, String> parameters = Map.of("contender", "authz", "workload", "1000");
        ToDoubleFunction<String> gain = benchmark -> 2
                * jmh.time(benchmark, 1, parameters).mean()
                / jmh.time(benchmark, 2, parameters).mean();
        atLeast(
                "Throughput of two threads over one",
                format("a loop that shares nothing gains %.2f", gain.applyAsDouble("DecisionBenchmark.control")),
                gain.applyAsDouble("DecisionBenchmark.decide"),
                1.8);
    }

    private void loading() {
        double few =
                jmh.time("LoadingBenchmark.load", 1, Map.of("rules", "1000")).mean();
        double many =
                jmh.time("LoadingBenchmark.load", 1, Map.of("rules", "10000")).mean();
        atMost(
                "Loading and analysing 10,000 rules over 1,000",
                format("%.1f ms and %.1f", many / 1e6, few / 1e6),
                many / few,
                15);
        atMost("Bytes retained for a pattern", "10,000 rules", LoadingBenchmark.retainedBytesPerPattern(), 2_000);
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
                "Live heap at the end of those over after 15 seconds",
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
        number.setMaximumFractionDigits(result < 10 ? 2 : 0);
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
