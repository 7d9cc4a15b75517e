package consumer.war;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.Call;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeployedIT {
    private final int port = freePort();

    private static int freePort() {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void assertWorks(String started, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        try {
            CompletableFuture<String> ready = new CompletableFuture<>();
            new Thread(() -> {
                        process.inputReader(StandardCharsets.UTF_8)
                                .lines()
                                .peek(System.out::println)
                                .filter(line -> line.contains(started))
                                .forEach(ready::complete);
                        ready.completeExceptionally(new AssertionError("The application did not start"));
                    })
                    .start();
            ready.get(2, TimeUnit.MINUTES);
            assertThat(Stream.of("/open/missing", "/open/broken", "/error", "/open/orders/user")
                            .map(path -> new Call(port, path).status()))
                    .containsExactly(404, 500, 401, 401);
            assertThat(Stream.of("/open/orders/user", "/open/orders/admin", "/actuator/authz")
                            .map(path -> new Call(port, path).as("user").status()))
                    .containsExactly(200, 403, 403);
            assertThat(new Call(port, "/actuator/authz/console").as("admin").body())
                    .contains("Who can reach what");
            assertThat(new Call(port, "/actuator/authz/matrix").as("admin").body())
                    .contains("returnObject.owner");
            assertThat(new Call(port, "/actuator/auditevents").as("admin").body())
                    .contains("AUTHORIZATION_FAILURE");
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    @Test
    void inAnOutsideTomcatAnErrorKeepsItsStatus() throws Exception {
        Path home = Path.of(System.getProperty("tomcat"));
        Files.copy(
                Path.of("target/shop.war.original"),
                Files.createDirectories(home.resolve("webapps")).resolve("ROOT.war"));
        Files.writeString(home.resolve("conf/server.xml"), """
        <Server port="-1"><Service name="Catalina"><Connector address="127.0.0.1" port="%d"/>
        <Engine name="Catalina" defaultHost="localhost"><Host name="localhost" appBase="webapps"/></Engine></Service></Server>
        """.formatted(port));
        assertWorks(
                "Server startup in",
                "-Duser.language=en",
                "-Dcatalina.home=" + home,
                "-cp",
                home.resolve("bin/*").toString(),
                "org.apache.catalina.startup.Bootstrap",
                "start");
    }

    @Test
    void itRunsOnTheGeneratedCode() throws Exception {
        assertWorks("Started Shop", "-Dspring.aot.enabled=true", "-jar", "target/shop.war", "--server.port=" + port);
    }

    @Test
    void theHintsHaveOurResourcesProxiesAndWhatExpressionsRead() throws IOException {
        StringBuilder hints = new StringBuilder();
        try (Stream<Path> files = Files.walk(Path.of("target/spring-aot/main/resources"))) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".json")).toList()) {
                hints.append(Files.readString(file).replace("\\", ""));
            }
        }
        assertThat(hints)
                .contains(
                        "dev/authz/boot/actuate/internal/console.",
                        "dev/authz/boot/messages",
                        "jakarta.servlet.http.HttpSession",
                        "ExpressionRoot",
                        "consumer.war.Shop$Order\"");
        assertThat(hints.toString()).containsPattern("Shop\\$Guard\",[^}]*(allPublicMethods|admits)");
        assertThat(Path.of("target/spring-aot/main/classes/consumer/war/Shop$Orders$$SpringCGLIB$$0.class"))
                .exists();
    }
}
