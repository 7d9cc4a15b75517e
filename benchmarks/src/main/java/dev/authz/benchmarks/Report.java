package dev.authz.benchmarks;

import dev.authz.benchmarks.Jmh.Case;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the chosen parts, and prints their figures as Markdown tables. */
public final class Report {
    private static final List<String> PARTS = List.of(
            "peers",
            "scaling",
            "expressions",
            "methods",
            "threads",
            "loading",
            "refusing",
            "comparing",
            "start",
            "tomcat",
            "tokens",
            "soak");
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
    private final List<String> results = new ArrayList<>(List.of("| Measure | Figures | Result |", "|---|---|--:|"));

    private Report() {}

    /** Takes "all", or names of parts with commas. */
    public static void main(String[] arguments) throws Exception {
        List<String> parts = arguments[0].equals("all") ? PARTS : List.of(arguments[0].split(",", -1));
        if (!parts.stream().allMatch(part -> PARTS.contains(part) || part.equals(Jmh.EARLIER))) {
            throw new IllegalArgumentException("The parts are " + String.join(", ", PARTS) + " and " + Jmh.EARLIER);
        }
        Report report = new Report();
        for (String part : parts) {
            switch (part) {
                case "peers" -> report.peers();
                case Jmh.EARLIER -> report.earlier();
                case "scaling" -> report.scaling();
                case "expressions" -> report.expressions();
                case "methods" -> report.methods();
                case "threads" -> report.threads();
                case "loading" -> report.loading();
                case "refusing" -> report.refusing();
                case "tokens" -> report.tokens();
                case "comparing" -> report.comparing();
                case "start" -> report.start();
                case "tomcat" -> report.tomcat();
                default -> report.soak();
            }
        }
        System.out.println("\n" + (parts.contains("peers") ? String.join("\n", report.times) + "\n\n" : "")
                + String.join("\n", report.results));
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
        faster("the DSL, 3 rules", three);
        faster("the DSL, 100 rules", hundred);
        faster("the DSL, 1,000 rules", thousand);
        faster("the DSL, 200 mixed rules", mixed);
        faster("the legacy voters, 3 rules", new double[] {three[0], three[CONTENDERS.indexOf("voters")]});
    }

    private static double[] decisions(String workload, List<String> contenders) {
        return Jmh.inTurns(contenders.stream().map(contender -> Case.decision(contender, workload)));
    }

    /** Takes our time and then the peer's. */
    private void faster(String than, double[] nanos) {
        row("Times faster than " + than, format("%,.0f ns against %,.0f", nanos[0], nanos[1]), nanos[1] / nanos[0]);
    }

    private void earlier() throws IOException {
        String jars = System.getProperty(Jmh.EARLIER, "");
        try (URLClassLoader build = new URLClassLoader(urlsOf(jars), null)) {
            if (build.findResource("dev/authz/core/Authorizer.class") == null
                    || build.findResource("dev/authz/boot/AuthzAutoConfiguration.class") == null) {
                throw new IllegalArgumentException(
                        "-Dearlier must be the absolute paths of a jar of core and one of the" + " starter, joined by "
                                + File.pathSeparator + ", and is: " + jars);
            }
        }
        List<String> builds = List.of("authz", Jmh.EARLIER);
        for (String workload : List.of("100", "1000", "mixed", "variable", "bean")) {
            overEarlier("a decision, workload " + workload, decisions(workload, builds));
        }
        for (int check = 0; check < MethodBenchmark.CHECKS.size(); check++) {
            overEarlier("a call with `" + MethodBenchmark.CHECKS.get(check) + "`", calls(check, "5", builds));
        }
    }

    private static URL[] urlsOf(String classPath) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (String jar : classPath.split(File.pathSeparator, -1)) {
            urls.add(new File(jar).toURI().toURL());
        }
        return urls.toArray(URL[]::new);
    }

    private void overEarlier(String what, double[] nanos) {
        row(
                "Time over the earlier build's, for " + what,
                format("%.0f ns and %.0f", nanos[0], nanos[1]),
                nanos[0] / nanos[1]);
    }

    private void scaling() {
        double[] sizes = Jmh.inTurns(Stream.of("10000", "100").map(rules -> Case.decision("authz", rules)));
        row(
                "Time at 10,000 rules over that at 100",
                format("%.0f ns and %.0f", sizes[0], sizes[1]),
                sizes[0] / sizes[1]);
        double[] places = Jmh.inTurns(Stream.of("first", "last", "none").map(place -> Case.decision("authz", place)));
        DoubleSummaryStatistics range = Arrays.stream(places).summaryStatistics();
        row(
                "Slowest over fastest of the first of 10,000 rules, the last, and no match",
                format("%.0f ns, %.0f and %.0f", places[0], places[1], places[2]),
                range.getMax() / range.getMin());
        row(
                "Bytes allocated for a decision",
                "200 mixed rules, with the Decision kept",
                Jmh.allocatedBytes(new Case("DecisionBenchmark.keepDecision", 1, Map.of("workload", "mixed"))));
    }

    private void expressions() {
        faster("the SpEL manager, with a path variable", decisions("variable", List.of("authz", "spel")));
        faster("the SpEL manager, with a bean", decisions("bean", List.of("authz", "spel")));
    }

    private void methods() {
        for (int check = 0; check < MethodBenchmark.CHECKS.size(); check++) {
            for (String held : List.of("5", "300")) {
                faster(
                        "method security, `" + MethodBenchmark.CHECKS.get(check) + "`, " + held + " authorities",
                        calls(check, held, List.of("authz", "spring-security")));
            }
        }
    }

    private static double[] calls(int check, String held, List<String> contenders) {
        return Jmh.inTurns(contenders.stream()
                .map(contender -> new Case(
                        "MethodBenchmark.call",
                        1,
                        Map.of("contender", contender, "check", String.valueOf(check), "authorities", held))));
    }

    private void refusing() {
        double[] nanos = Jmh.inTurns(Stream.concat(Stream.of("none"), RefusalBenchmark.FAULTS.stream())
                .map(fault -> new Case("RefusalBenchmark.load", 1, Map.of("fault", fault))));
        int slowest = IntStream.range(1, nanos.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> nanos[i]))
                .orElseThrow();
        row(
                "Refusing a document of 15 MiB over loading a sound one, at worst",
                format(
                        "%.2f s for %s, %.2f for unknown keys, and %.2f",
                        nanos[slowest] / 1e9, RefusalBenchmark.FAULTS.get(slowest - 1), nanos[1] / 1e9, nanos[0] / 1e9),
                nanos[slowest] / nanos[0]);
    }

    private void threads() {
        double[] nanos = Jmh.inTurns(Stream.of("decide", "control")
                .flatMap(benchmark -> Stream.of(1, 2)
                        .map(threads ->
                                new Case("DecisionBenchmark." + benchmark, threads, Map.of("workload", "1000")))));
        row(
                "Throughput of two threads over one",
                format("a loop that shares nothing gains %.2f", 2 * nanos[2] / nanos[3]),
                2 * nanos[0] / nanos[1]);
    }

    private void loading() {
        double[] nanos = Jmh.inTurns(
                Stream.of("10000", "1000").map(rules -> new Case("LoadingBenchmark.load", 1, Map.of("rules", rules))));
        row(
                "Loading and analysing 10,000 rules over 1,000",
                format("%.1f ms and %.1f", nanos[0] / 1e6, nanos[1] / 1e6),
                nanos[0] / nanos[1]);
        row("Bytes retained for a pattern", "10,000 rules", LoadingBenchmark.retainedBytesPerPattern());
    }

    private void comparing() {
        for (String changed : List.of("middle", "last")) {
            double[] nanos = Jmh.inTurns(Stream.concat(
                    Stream.of(new Case("LoadingBenchmark.load", 1, Map.of("rules", "1000"))),
                    Stream.of("1000", "10000")
                            .map(rules -> new Case(
                                    "ComparisonBenchmark.compare", 1, Map.of("rules", rules, "changed", changed)))));
            String which = changed.equals("last") ? "a last one for `/**`" : "the middle one";
            row(
                    "Comparing 1,000 rules that differ in " + which + ", over loading them",
                    format("%.2f ms and %.2f", nanos[1] / 1e6, nanos[0] / 1e6),
                    nanos[1] / nanos[0]);
            row(
                    "The same for 10,000 rules over 1,000",
                    format("%.2f ms and %.2f", nanos[2] / 1e6, nanos[1] / 1e6),
                    nanos[2] / nanos[1]);
        }
    }

    private void start() throws Exception {
        List<StartUp.Round> rounds = StartUp.measure();
        row(
                "What the checks add to the start of 2,000 beans and 1,000 endpoints",
                format(
                        "%.2f s of %.1f; %.1f s with no authz and no proxies",
                        median(rounds.stream().map(StartUp.Round::checks).toList()),
                        median(rounds.stream().map(StartUp.Round::with).toList()),
                        median(rounds.stream().map(StartUp.Round::without).toList())),
                median(rounds.stream()
                        .map(round -> round.checks() / (round.with() - round.checks()))
                        .toList()));
    }

    /** Only granted requests: a denied one skips the handler, which would flatter any guard. */
    private void tomcat() throws Exception {
        ServerRuns.Rates rates = ServerRuns.guards();
        share(
                "Requests a second through Tomcat, over a filter that only sets `Cache-Control`",
                rates,
                "authz",
                "header");
        share("The same for a filter that also signs in, and has no rules", rates, "sign-in", "header");
        share("authz's, over no filter", rates, "authz", "none");
        share("Spring Security's, over no filter", rates, "spring-security", "none");
    }

    private void tokens() throws Exception {
        ServerRuns.steps().forEach((granted, rates) -> {
            String kind = (granted ? "Granted" : "Denied") + " requests with a JWT, over Spring Security alone: ";
            share(kind + "observing", rates, "observing", "before");
            share(kind + "with a candidate", rates, "candidate", "before");
            share(kind + "the rules moved", rates, "moved", "before");
        });
    }

    private void share(String measure, ServerRuns.Rates rates, String variant, String peer) {
        List<Double> shares = rates.shares(variant, peer);
        row(
                measure,
                format(
                        "the other has %,.0f a second; the forks give %.2f to %.2f",
                        rates.of(peer), shares.get(0), shares.get(shares.size() - 1)),
                median(shares));
    }

    private void soak() throws Exception {
        Soak.Outcome outcome = new Soak().run();
        List<Long> heap = outcome.heap();
        long first = heap.get(0);
        long last = heap.get(heap.size() - 1);
        row("Wrong answers in two minutes of mixed callers", format("%,d requests", outcome.requests()), (double)
                outcome.wrong());
        row(
                "Live heap after those two minutes, over that after 15 seconds",
                format("%.1f MB and %.1f", last / 1e6, first / 1e6),
                last / (double) first);
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private void row(String measure, String figures, double result) {
        NumberFormat number = NumberFormat.getInstance(Locale.ENGLISH);
        number.setMaximumFractionDigits(result < 10 ? 2 : result < 100 ? 1 : 0);
        results.add("| " + String.join(" | ", measure, figures, number.format(result)) + " |");
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
