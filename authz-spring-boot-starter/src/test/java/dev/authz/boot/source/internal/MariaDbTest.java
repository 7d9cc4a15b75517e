package dev.authz.boot.source.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.boot.source.PublishConflictException;
import dev.authz.boot.source.RuleStore;
import dev.authz.boot.support.App;
import dev.authz.core.text.internal.Limits;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The schema for MySQL and MariaDB, through both drivers, on a server in another time zone. */
@EnabledIfEnvironmentVariable(named = "TEST_MARIADB_PORT", matches = ".+")
class MariaDbTest {
    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void itKeepsWholeDocumentsAndTrueInstants(String driver) {
        String url = "jdbc:" + driver + "://127.0.0.1:" + System.getenv("TEST_MARIADB_PORT") + "/rules";
        JdbcTemplate jdbc = new JdbcTemplate(new DriverManagerDataSource(url, "authz", ""));
        jdbc.execute("drop table if exists authz_rules");
        String yaml = "spring.datasource: {url: '" + url
                + "', username: authz}\nauthz.source: {jdbc: true, poll-interval: 1h}\n";
        assertThat(App.refusal(yaml)).contains("schema-mysql.sql");

        try (App node = App.start(
                yaml
                        + "spring.sql.init: {mode: always, schema-locations: 'classpath:dev/authz/boot/source/schema-mysql.sql'}")) {
            RuleStore store = node.bean(RuleStore.class);
            String rules = "rules: [{path: /\u6587\ud83d\ude00, access: permitAll}]\n";
            int room = Limits.DOCUMENT_BYTES - rules.getBytes(StandardCharsets.UTF_8).length;
            String largest = rules + ("#" + "'".repeat(1022) + "\n").repeat(room / 1024) + "#".repeat(room % 1024);
            store.publish(largest, 0, "\u674e\u56db");
            assertThatThrownBy(() -> store.publish(rules, 0, "late")).isInstanceOf(PublishConflictException.class);
            jdbc.update(
                    "insert into authz_rules values (2, 1, 'rules: [{path: /b, access: permitAll}]', 'later', '2040-01-01 00:00:00.5')");

            assertThat(store.document(1).orElseThrow().equals(largest)).isTrue();
            assertThat(store.history()).extracting(RuleStore.Version::author).containsExactly("later", "\u674e\u56db");
            assertThat(store.history().get(0).publishedAt()).isEqualTo(Instant.parse("2040-01-01T00:00:00.5Z"));
            assertThat(Duration.between(store.history().get(1).publishedAt(), Instant.now())
                            .abs())
                    .isLessThan(Duration.ofMinutes(10));
            LiveRules live = node.bean(LiveRules.class);
            live.poll(live.sources().get(0));
            assertThat(node.get("/b").status()).isEqualTo(404);
        }
    }
}
