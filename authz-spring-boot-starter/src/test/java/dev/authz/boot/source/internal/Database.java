package dev.authz.boot.source.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.h2.tools.Server;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

/**
 * A database server on loopback that a test may stop and start. It is the PostgreSQL that TEST_POSTGRES_URL names and
 * the script TEST_POSTGRES_CONTROL controls, and otherwise H2.
 */
final class Database implements AutoCloseable {
    private static final String POSTGRES_URL = System.getenv("TEST_POSTGRES_URL");

    private final Path folder;
    private final String url;
    private Server h2;
    private int port;

    Database(Path folder) throws Exception {
        this.folder = folder;
        if (POSTGRES_URL == null) {
            start();
        }
        this.url = POSTGRES_URL != null ? POSTGRES_URL : "jdbc:h2:tcp://127.0.0.1:" + port + "/rules;WRITE_DELAY=0";
        System.out.println("Testing on " + url);
        Stream.of("authz_rules", "spring_session_attributes", "spring_session")
                .forEach(table -> jdbc().execute("drop table if exists " + table));
        run("org/springframework/session/jdbc/schema-" + platform() + ".sql");
    }

    static boolean isPostgres() {
        return POSTGRES_URL != null;
    }

    private static String platform() {
        return POSTGRES_URL == null ? "h2" : "postgresql";
    }

    void createRuleTable() {
        run("dev/authz/boot/source/schema-" + platform() + ".sql");
    }

    void run(String script) {
        ResourceDatabasePopulator populator = new ResourceDatabasePopulator(new ClassPathResource(script));
        populator.setSqlScriptEncoding("UTF-8");
        populator.execute(jdbc().getDataSource());
    }

    JdbcTemplate jdbc() {
        return new JdbcTemplate(new DriverManagerDataSource(url, "authz", ""));
    }

    String settings() {
        return "spring.datasource: {url: '" + url
                + "', username: authz, hikari: {connection-timeout: 500, validation-timeout: 250, auto-commit: false}}\n"
                + "spring.session.jdbc: {initialize-schema: never, platform: " + platform() + "}\n";
    }

    void start() throws Exception {
        if (POSTGRES_URL != null) {
            control("start");
            return;
        }
        System.setProperty("h2.bindAddress", "127.0.0.1");
        h2 = Server.createTcpServer("-tcpPort", String.valueOf(port), "-baseDir", folder.toString(), "-ifNotExists")
                .start();
        port = h2.getPort();
    }

    void stop() throws Exception {
        if (POSTGRES_URL != null) {
            control("stop");
        } else {
            h2.stop();
        }
    }

    private void control(String action) throws Exception {
        Path log = folder.resolve("control.log");
        Process script = new ProcessBuilder(System.getenv("TEST_POSTGRES_CONTROL"), action)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (script.waitFor() != 0) {
            throw new IllegalStateException(Files.readString(log));
        }
    }

    @Override
    public void close() {
        if (h2 != null) {
            h2.stop();
        }
    }
}
