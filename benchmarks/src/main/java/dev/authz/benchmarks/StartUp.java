package dev.authz.benchmarks;

import dev.authz.boot.AuthzAutoConfiguration;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import javax.tools.ToolProvider;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.metrics.buffering.BufferingApplicationStartup;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;

/** Starts an application of 2,000 beans and 1,000 endpoints in fresh JVMs, with and without authz. */
public final class StartUp {
    private static final int CONTROLLERS = 200;
    private static final int ROUNDS = 5;

    /** The seconds that one start took with authz, those of them that its checks took, and those of a start without authz. */
    record Round(double with, double checks, double without) {}

    private StartUp() {}

    static List<Round> measure() throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("authz-start");
        try {
            Path source = Files.writeString(folder.resolve("Large.java"), source());
            if (ToolProvider.getSystemJavaCompiler()
                            .run(
                                    null,
                                    null,
                                    null,
                                    "-proc:none",
                                    "-parameters",
                                    "-cp",
                                    System.getProperty("java.class.path"),
                                    "-d",
                                    folder.toString(),
                                    source.toString())
                    != 0) {
                throw new IllegalStateException("The generated application does not compile");
            }
            List<Round> rounds = new ArrayList<>();
            for (int i = 0; i < ROUNDS; i++) {
                String[] with = run(folder, "authz");
                rounds.add(new Round(
                        Double.parseDouble(with[0]),
                        Double.parseDouble(with[1]),
                        Double.parseDouble(run(folder, "none")[0])));
            }
            return rounds;
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    /** Each controller has five endpoints and a chain of nine services, of which the last has five secured methods. */
    private static String source() {
        StringBuilder text = new StringBuilder("""
        package large;
        import dev.authz.core.method.*; import org.springframework.stereotype.*; import org.springframework.web.bind.annotation.*;
        @org.springframework.context.annotation.ComponentScan public class Large {}
        """);
        for (int area = 0; area < CONTROLLERS; area++) {
            for (int depth = 0; depth < 10; depth++) {
                String next = "B" + area + "x" + (depth + 1);
                text.append("%s class B%dx%d { %s"
                        .formatted(
                                depth == 0 ? "@RestController" : "@Service",
                                area,
                                depth,
                                depth == 9
                                        ? ""
                                        : "final %s next; B%dx%d(%s next) { this.next = next; }"
                                                .formatted(next, area, depth, next)));
                for (int method = 0; method < 5; method++) {
                    String annotation = depth == 0
                            ? "@GetMapping(\"/a%d/m%d/{id}\")".formatted(area, method)
                            : depth == 9
                                    ? "@PreAuthorize(\"hasRole('R%d') or #id == authentication.name\")"
                                            .formatted(method)
                                    : "";
                    text.append("%s public String m%d(%s String id) { return %s; }"
                            .formatted(
                                    annotation,
                                    method,
                                    depth == 0 ? "@PathVariable" : "",
                                    depth == 9 ? "id.strip()" : "next.m" + method + "(id)"));
                }
                text.append("}\n");
            }
        }
        return text.toString();
    }

    private static String[] run(Path folder, String guard) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path") + File.pathSeparator + folder,
                        StartUp.class.getName(),
                        guard)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        List<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().toList();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("It did not start: " + lines);
        }
        return lines.get(lines.size() - 1).split(" ", -1);
    }

    /** Prints the seconds of the whole start, and of the checks. */
    public static void main(String[] arguments) throws ClassNotFoundException {
        long began = System.nanoTime();
        Map<String, Object> settings = new HashMap<>(Map.of(
                "server.address",
                "127.0.0.1",
                "server.port",
                0,
                "spring.autoconfigure.exclude",
                String.join(",", Server.SPRING_SECURITY)
                        + (arguments[0].equals("none") ? "," + AuthzAutoConfiguration.class.getName() : "")));
        for (int area = 0; area < CONTROLLERS; area++) {
            settings.put("authz.rules[" + area + "].path", "/a" + area + "/**");
            settings.put("authz.rules[" + area + "].access", "hasRole('A" + area + "')");
        }
        BufferingApplicationStartup steps = new BufferingApplicationStartup(100);
        steps.addFilter(step -> step.getName().equals("spring.beans.smart-initialize"));
        try (ConfigurableApplicationContext unused = new SpringApplicationBuilder(
                        Server.class, Class.forName("large.Large"))
                .properties(settings)
                .applicationStartup(steps)
                .run()) {
            double whole = (System.nanoTime() - began) / 1e9;
            double checks = steps.getBufferedTimeline().getEvents().stream()
                    .filter(event -> StreamSupport.stream(
                                    event.getStartupStep().getTags().spliterator(), false)
                            .anyMatch(tag -> tag.getValue().startsWith("authz")))
                    .mapToDouble(event -> event.getDuration().toNanos() / 1e9)
                    .sum();
            System.out.println(whole + " " + checks);
        }
    }
}
