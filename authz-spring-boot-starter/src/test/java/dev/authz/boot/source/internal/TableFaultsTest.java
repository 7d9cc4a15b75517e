package dev.authz.boot.source.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.authz.boot.source.PublishConflictException;
import dev.authz.boot.source.RuleStore;
import dev.authz.boot.support.App;
import dev.authz.core.compare.Comparison;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** What a database server and its network do to the table of rules. */
class TableFaultsTest {
    private static final String OPEN = "rules: [{path: /a, access: permitAll}]";
    private static final String CLOSED = "rules: [{path: /a, access: denyAll}]";

    private Database database;

    @BeforeEach
    void open(@TempDir Path folder) throws Exception {
        database = new Database(folder);
        database.createRuleTable();
    }

    @AfterEach
    void close() {
        database.close();
    }

    private App node() {
        return App.start(database.settings() + "authz.source: {jdbc: true, poll-interval: 1h}");
    }

    private static PolledSource polled(App node) {
        LiveRules live = node.bean(LiveRules.class);
        live.poll(live.sources().get(0));
        return live.sources().get(0);
    }

    @Test
    void aLowerVersionIsAFaultUntilTheTableHasCaughtUp() {
        try (App node = node()) {
            RuleStore store = node.bean(RuleStore.class);
            store.publish(OPEN, 0, "admin");
            store.publish(OPEN, 1, "admin");
            store.publish(CLOSED, 2, "admin");
            polled(node);
            database.jdbc().update("delete from authz_rules where version > 1");

            assertThat(polled(node).fault().orElseThrow().message()).contains("gone back behind version 3");
            assertThat(store.preview(OPEN).verdict()).isEqualTo(Comparison.Verdict.WIDER);
            store.publish(OPEN, 1, "admin");
            assertThat(polled(node).fault()).isPresent();
            database.jdbc()
                    .update(
                            "insert into authz_rules values (3, 1, ?, 'another primary', timestamp '2020-01-01 00:00:00')",
                            OPEN);
            assertThat(polled(node).fault()).isPresent();
            assertThat(node.get("/a").status()).isEqualTo(401);

            store.publish(OPEN, 3, "admin");
            assertThat(polled(node).fault()).isEmpty();
            assertThat(node.get("/a").status()).isEqualTo(404);
        }
    }

    @Test
    void theLoserOfTwoOverlappingPublishersKeepsItsOtherWrites() throws Exception {
        database.jdbc().execute("drop table if exists notes");
        database.jdbc().execute("create table notes (note varchar(9))");
        try (App node = node();
                Connection rival = database.jdbc().getDataSource().getConnection()) {
            rival.setAutoCommit(false);
            rival.createStatement()
                    .execute("insert into authz_rules values (1, 1, '" + OPEN + "', 'rival', current_timestamp)");
            JdbcTemplate jdbc = node.bean(JdbcTemplate.class);
            CompletableFuture<Void> loser = CompletableFuture.runAsync(() -> node.bean(TransactionTemplate.class)
                    .executeWithoutResult(status -> {
                        jdbc.update("insert into notes values ('before')");
                        assertThatThrownBy(() -> node.bean(RuleStore.class).publish(CLOSED, 0, "loser"))
                                .isInstanceOf(PublishConflictException.class);
                        jdbc.update("insert into notes values ('after')");
                    }));
            String waiting = Database.isPostgres()
                    ? "select count(*) from pg_locks where not granted"
                    : "select count(*) from information_schema.sessions where executing_statement like 'insert into authz%'";
            await().until(() -> loser.isDone() || database.jdbc().queryForObject(waiting, Long.class) > 0);
            rival.commit();
            loser.get();
            assertThat(database.jdbc().queryForList("select note from notes", String.class))
                    .containsExactly("before", "after");
        }
    }

    @Test
    void aTransactionOnAnotherDatabaseDoesNotSwallowAPublication() {
        try (App node = node()) {
            RuleStore store = node.bean(RuleStore.class);
            new TransactionTemplate(new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:")))
                    .executeWithoutResult(status -> store.publish(CLOSED, store.latest(), "admin"));
            assertThat(store.document(1)).contains(CLOSED);
        }
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "TEST_POSTGRES_PORT", matches = ".+")
    void aSilentConnectionEndsTheReadAndPollingGoesOn() throws Exception {
        String port = System.getenv("TEST_POSTGRES_PORT");
        try (Relay relay = new Relay(Integer.parseInt(port))) {
            // Without this, a statement that has been prepared is sent without its text.
            String yaml = database.settings().replace(port + "/postgres", relay.port() + "/postgres?prepareThreshold=0")
                    + "authz.source: {jdbc: true, poll-interval: 50ms}";
            relay.silenceAt.set("authz_rules");
            assertThat(App.refusal(yaml)).contains("cannot be read", "SocketTimeoutException");
            try (App node = App.start(yaml)) {
                relay.silenceAt.set("authz_rules");
                await().until(() -> relay.silenceAt.get() == null);
                node.bean(RuleStore.class).publish(OPEN, 0, "admin");
                await().atMost(Duration.ofMinutes(1)).until(() -> node.get("/a").status() == 404);
                try (Connection next = node.bean(DataSource.class).getConnection()) {
                    assertThat(next.getNetworkTimeout()).isZero();
                }
            }
        }
    }

    @Test
    void aPublicationAfterTheCallersCommitIsKept() {
        try (App node = node()) {
            RuleStore store = node.bean(RuleStore.class);
            node.bean(TransactionTemplate.class)
                    .executeWithoutResult(status ->
                            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                                @Override
                                public void afterCommit() {
                                    store.publish(OPEN, 0, "admin");
                                }
                            }));
            node.bean(TransactionTemplate.class)
                    .executeWithoutResult(status ->
                            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                                @Override
                                public void afterCompletion(int outcome) {
                                    store.publish(CLOSED, 1, "admin");
                                    node.bean(TransactionTemplate.class)
                                            .executeWithoutResult(joined -> store.publish(OPEN, 2, "admin"));
                                }
                            }));
            assertThat(store.latest()).isEqualTo(3);
        }
    }

    @Test
    void behindARouterItJoinsTheTargetsTransactionOrOpensOne() {
        DataSource target = database.jdbc().getDataSource();
        AbstractRoutingDataSource router = new AbstractRoutingDataSource() {
            @Override
            protected Object determineCurrentLookupKey() {
                return TransactionSynchronizationManager.isActualTransactionActive();
            }
        };
        router.setTargetDataSources(Map.of(
                true, new TransactionAwareDataSourceProxy(target), false, new DriverManagerDataSource("jdbc:h2:mem:")));
        router.initialize();
        RuleTable table = new RuleTable(() -> new RuleConnections(router, false));
        new TransactionTemplate(new DataSourceTransactionManager(target)).executeWithoutResult(status -> {
            table.append(0, OPEN, "undone");
            status.setRollbackOnly();
        });
        router.setTargetDataSources(Map.of(true, target, false, new DriverManagerDataSource("jdbc:h2:mem:")));
        router.initialize();
        new RuleTable(() -> new RuleConnections(new LazyConnectionDataSourceProxy(router), false))
                .append(0, OPEN, "kept");
        assertThat(database.jdbc().queryForList("select author from authz_rules", String.class))
                .containsExactly("kept");
    }

    @Test
    void theEndOfAnInnerTransactionElsewhereCommitsNothingOfTheOuter() {
        try (App node = node()) {
            RuleStore store = node.bean(RuleStore.class);
            node.bean(TransactionTemplate.class).executeWithoutResult(outer -> {
                new TransactionTemplate(new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:")))
                        .executeWithoutResult(inner -> {
                            store.publish(OPEN, 0, "admin");
                            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                                @Override
                                public void afterCompletion(int outcome) {
                                    store.publish(OPEN, 1, "admin");
                                }
                            });
                        });
                assertThat(store.latest()).isEqualTo(2);
                outer.setRollbackOnly();
            });
            assertThat(store.latest()).isZero();
        }
    }
}
