package consumer.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import consumer.support.App;
import dev.authz.boot.source.RuleStore;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.support.TransactionTemplate;

class TableTest {
    private static final String RULES = "rules: [{path: /**, access: permitAll}]";
    private static final String POSTGRES = System.getenv("TEST_POSTGRES_URL");

    static class Proxied {
        @Bean(destroyMethod = "")
        DataSource dataSource() {
            return new TransactionAwareDataSourceProxy(pool);
        }
    }

    private static HikariDataSource pool;

    @Test
    void aPublicationCommitsAndRollsBackWithJpaBehindATransactionAwareProxy() {
        try (HikariDataSource own = new HikariDataSource()) {
            pool = own;
            own.setJdbcUrl(POSTGRES == null ? "jdbc:h2:mem:jpa" : POSTGRES);
            own.setUsername("authz");
            JdbcTemplate jdbc = new JdbcTemplate(own);
            jdbc.execute("drop table if exists authz_rules");
            try (App app = App.start(
                    List.of(Office.class, Proxied.class),
                    "authz.source.jdbc=true",
                    "spring.jpa.hibernate.ddl-auto=create-drop",
                    "spring.sql.init.mode=always",
                    "spring.sql.init.schema-locations=classpath:dev/authz/boot/source/schema-"
                            + (POSTGRES == null ? "h2" : "postgresql") + ".sql")) {
                RuleStore store = app.context().getBean(RuleStore.class);
                EntityManager entities = SharedEntityManagerCreator.createSharedEntityManager(
                        app.context().getBean(EntityManagerFactory.class));
                for (boolean approved : List.of(true, false)) {
                    app.context().getBean(TransactionTemplate.class).executeWithoutResult(status -> {
                        Office.Note note = new Office.Note();
                        note.id = store.latest();
                        entities.persist(note);
                        entities.flush();
                        store.publish(RULES, note.id, "admin");
                        if (!approved) {
                            status.setRollbackOnly();
                        }
                    });
                    assertThat(List.of(store.latest(), jdbc.queryForObject("select count(*) from note", Long.class)))
                            .containsExactly(1L, 1L);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flyway.enabled=true", "liquibase.enabled=true", "sql.init.mode=always"})
    void underLazyInitializationTheTableIsMadeFirst(String initializer, @TempDir Path folder) throws IOException {
        Path script = Files.write(
                folder.resolve("V1__rules.sql"),
                new ClassPathResource("dev/authz/boot/source/schema-h2.sql").getContentAsByteArray());
        try (App app = App.start(
                Office.class,
                "spring." + initializer,
                "authz.source.jdbc=true",
                "spring.main.lazy-initialization=true",
                "spring.data.jpa.repositories.enabled=false",
                "spring.datasource.url=jdbc:h2:file:" + folder.resolve("data"),
                "spring.flyway.locations=filesystem:" + folder,
                "spring.sql.init.schema-locations="
                        + (initializer.startsWith("sql") ? script.toUri() : "optional:none"))) {
            assertThat(app.context().getBean(RuleStore.class).publish(RULES, 0, "admin"))
                    .isEqualTo(1);
        }
    }
}
