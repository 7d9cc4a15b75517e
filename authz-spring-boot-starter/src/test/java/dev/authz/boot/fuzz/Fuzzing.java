package dev.authz.boot.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs Jazzer on each target in a JVM of its own; only the {@code fuzz} profile includes it. The corpus, the log and any
 * failing input stay under {@code target/fuzz}, and a later run goes on from that corpus.
 */
class Fuzzing {
    private static final int SECONDS = Integer.getInteger("fuzz.seconds", 40);
    private static final int HANG_SECONDS = 20;
    private static final String OBSERVED = String.join(
            File.pathSeparator,
            "dev.authz.**",
            "org.springframework.expression.**",
            "org.springframework.web.util.pattern.**",
            "org.yaml.snakeyaml.**");
    private static final Pattern EXECUTIONS = Pattern.compile("number_of_executed_units: *(\\d+)");

    record Target(Class<?> type, List<String> seeds) {
        @Override
        public String toString() {
            return type.getSimpleName();
        }
    }

    static Stream<Target> targets() {
        return Stream.of(
                        new Target(PathTarget.class, PathTarget.SEEDS),
                        new Target(PatternTarget.class, PatternTarget.SEEDS),
                        new Target(ExpressionTarget.class, ExpressionTarget.SEEDS),
                        new Target(BasicHeaderTarget.class, BasicHeaderTarget.SEEDS),
                        new Target(DocumentTarget.class, DocumentTarget.SEEDS))
                .filter(target -> target.toString().contains(System.getProperty("fuzz.target", "")));
    }

    @ParameterizedTest
    @MethodSource("targets")
    void aParserEndsWithAResultOrItsDocumentedRefusal(Target target) throws IOException, InterruptedException {
        Path folder = Path.of("target", "fuzz", target.toString()).toAbsolutePath();
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        for (int i = 0; i < target.seeds().size(); i++) {
            Files.writeString(corpus.resolve("seed-" + i), target.seeds().get(i));
        }
        Path log = folder.resolve("jazzer.log");
        Process jazzer = new ProcessBuilder(command(target, corpus))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(jazzer.waitFor(SECONDS + 10L * HANG_SECONDS, TimeUnit.SECONDS))
                    .as("Jazzer ended; see %s", log)
                    .isTrue();
        } finally {
            jazzer.destroyForcibly();
        }

        assertThat(jazzer.exitValue()).as("Jazzer's exit code; see %s", log).isZero();
        Matcher executions = EXECUTIONS.matcher(Files.readString(log, StandardCharsets.ISO_8859_1));
        assertThat(executions.find())
                .as("Jazzer counted its executions; see %s", log)
                .isTrue();
        System.out.printf("%s: %,d executions in %d s%n", target, Long.parseLong(executions.group(1)), SECONDS);
    }

    private static List<String> command(Target target, Path corpus) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-OmitStackTraceInFastThrow",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target.type().getName(),
                "--instrumentation_includes=" + OBSERVED,
                "--custom_hook_includes=" + OBSERVED,
                // A rule's author may write any regex, so compiling one is no finding.
                "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.RegexInjection",
                "-max_total_time=" + SECONDS,
                "-timeout=" + HANG_SECONDS,
                "-max_len=4096",
                "-print_final_stats=1",
                corpus.toString());
    }
}
