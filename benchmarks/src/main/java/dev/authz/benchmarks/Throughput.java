package dev.authz.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Requests a second through Tomcat. The servers take turns in short rounds, so that drift hits them all alike. */
final class Throughput {
    static final List<String> GUARDS = List.of("none", "authz", "spring-security");

    private static final int WARM_UP_SECONDS = 60;
    private static final int ROUNDS = 31;
    private static final int ROUND_SECONDS = 1;

    private Throughput() {}

    /** For each guard, the rate in each round. */
    static Map<String, List<Double>> measure() throws IOException, InterruptedException {
        Workload workload = Workload.named(Server.RULES);
        Path script = Files.writeString(Files.createTempFile("requests", ".lua"), script(workload));
        List<Process> servers = new ArrayList<>();
        try {
            Map<String, String> urls = new LinkedHashMap<>();
            for (String guard : GUARDS) {
                Process server = new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-Xms1g",
                                "-Xmx1g",
                                "-cp",
                                System.getProperty("java.class.path"),
                                Server.class.getName(),
                                guard)
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start();
                servers.add(server);
                String url = "http://127.0.0.1:"
                        + Integer.parseInt(
                                server.inputReader(StandardCharsets.UTF_8).readLine());
                checkAnswers(guard, url, workload);
                wrk(url, script, WARM_UP_SECONDS);
                urls.put(guard, url);
            }
            Map<String, List<Double>> rates = new LinkedHashMap<>();
            for (int round = 0; round < ROUNDS; round++) {
                for (int turn = 0; turn < GUARDS.size(); turn++) {
                    String guard = GUARDS.get((round + turn) % GUARDS.size());
                    rates.computeIfAbsent(guard, unused -> new ArrayList<>())
                            .add(wrk(Objects.requireNonNull(urls.get(guard)), script, ROUND_SECONDS));
                }
            }
            return rates;
        } finally {
            servers.forEach(Process::destroy);
            Files.delete(script);
        }
    }

    private static void checkAnswers(String guard, String url, Workload workload) throws IOException {
        for (Workload.Call call : workload.calls().subList(0, 200)) {
            int status = Client.get(url + call.uri(), "Authorization", Server.basic(call.caller()))
                    .status();
            if (status != (call.granted() || guard.equals("none") ? 200 : 403)) {
                throw new IllegalStateException(guard + " answers " + status + " to " + call);
            }
        }
    }

    /** Only granted requests: a denied one skips the handler, which would flatter any guard. */
    private static String script(Workload workload) {
        String calls = workload.calls().stream()
                .filter(Workload.Call::granted)
                .map(call -> "{'" + call.uri() + "', '" + Server.basic(call.caller()) + "'}")
                .collect(Collectors.joining(",\n"));
        return """
                local calls, ready, at = {%s}, {}, 0
                function init() for i, call in ipairs(calls) do ready[i] = wrk.format('GET', call[1], {Authorization = call[2]}) end end
                function request() at = at %% #ready + 1; return ready[at] end
                """.formatted(calls);
    }

    private static double wrk(String url, Path script, int seconds) throws IOException, InterruptedException {
        Process wrk = new ProcessBuilder(
                        "wrk", "-t1", "-c8", "--timeout", "30s", "-d" + seconds + "s", "-s", script.toString(), url)
                .redirectErrorStream(true)
                .start();
        String report = new String(wrk.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Matcher rate = Pattern.compile("Requests/sec:\\s+([0-9.]+)").matcher(report);
        if (wrk.waitFor() != 0 || report.contains("Non-2xx") || report.contains("Socket errors") || !rate.find()) {
            throw new IllegalStateException("wrk failed:\n" + report);
        }
        return Double.parseDouble(rate.group(1));
    }
}
