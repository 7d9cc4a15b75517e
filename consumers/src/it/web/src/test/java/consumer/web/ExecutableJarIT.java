package consumer.web;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.Call;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExecutableJarIT {
    private static final Pattern STARTED = Pattern.compile("started on port ([0-9]+)");

    @Test
    void theRulesAnnotationsAndPagesWorkFromJavaJar() throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java, "-XX:TieredStopAtLevel=1", "-jar", "target/web.jar", "--server.port=0")
                .redirectErrorStream(true)
                .start();
        try {
            int port = CompletableFuture.supplyAsync(() -> portOf(process)).get(3, TimeUnit.MINUTES);
            assertThat(Stream.of("anonymous", "zhangsan", "lisi")
                            .map(user -> new Call(port, "/r/r1").as(user).status()))
                    .containsExactly(401, 200, 403);
            assertThat(new Call(port, "/open/report").as("zhangsan").status()).isEqualTo(403);
            assertThat(new Call(port, "/login").inBrowser().body()).contains("<form");
            assertThat(new Call(port, "/actuator/authz/console").as("lisi").status())
                    .isEqualTo(Boolean.getBoolean("expected.actuator") ? 200 : 404);
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    private static int portOf(Process process) {
        return process.inputReader(StandardCharsets.UTF_8)
                .lines()
                .peek(System.out::println)
                .map(STARTED::matcher)
                .filter(Matcher::find)
                .map(found -> Integer.parseInt(found.group(1)))
                .findFirst()
                .orElseThrow(() -> new AssertionError("The application did not start"));
    }
}
