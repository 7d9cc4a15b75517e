package dev.authz.boot.source.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.authz.boot.source.PublishConflictException;
import dev.authz.boot.source.RuleStore;
import dev.authz.boot.source.RulesChangedEvent;
import dev.authz.boot.support.App;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.compare.Comparison;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** On an embedded database, where the table is made automatically. */
@ExtendWith(OutputCaptureExtension.class)
class RuleStoreTest {
    private static final String FIRST = "rules: [{path: /a, access: permitAll}]";
    private static final String SECOND = "rules: [{path: /b, access: permitAll}]";

    private App app;
    private RuleStore store;

    @BeforeEach
    void start() {
        app = App.start("spring.datasource.generate-unique-name: true\nauthz.source: {jdbc: yes, poll-interval: 1h}");
        store = app.bean(RuleStore.class);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    private PolledSource polled() {
        LiveRules live = app.bean(LiveRules.class);
        live.poll(live.sources().get(0));
        return live.sources().get(0);
    }

    @Test
    void publishesListsHistoryAndRollsBackByAppending(CapturedOutput log) {
        assertThat(log).contains("authz_rules has no version yet");
        assertThat(store.latest()).isZero();
        assertThat(store.publish(FIRST, 0, "zhangsan")).isEqualTo(1);
        assertThat(store.publish(SECOND, 1, "lisi")).isEqualTo(2);
        assertThat(store.rollBack(1, 2, "wangwu")).isEqualTo(3);
        assertThat(store.history())
                .extracting(RuleStore.Version::number, RuleStore.Version::author)
                .containsExactly(tuple(3L, "wangwu"), tuple(2L, "lisi"), tuple(1L, "zhangsan"));
        assertThat(store.document(3)).contains(FIRST);
        assertThat(store.document(4)).isEmpty();
        assertThat(polled().version()).contains("3");
    }

    @Test
    void aRefusedPublicationStoresNothing() {
        store.publish(FIRST, 0, "zhangsan");
        assertThatThrownBy(() -> store.publish(
                        "rules: [{path: /**, access: permitAll}, {path: /a, access: denyAll}]", 1, "lisi"))
                .isInstanceOf(InvalidConfigurationException.class)
                .hasMessageContainingAll("authz_rules:1", "Never reached");
        assertThatThrownBy(() -> store.publish("", 1, "lisi")).hasMessageContaining("has no rules");
        assertThatThrownBy(() -> store.publish(SECOND, 0, "lisi")).isInstanceOf(PublishConflictException.class);
        assertThatThrownBy(() -> store.publish(SECOND, 5, "lisi")).isInstanceOf(PublishConflictException.class);
        assertThatThrownBy(() -> store.publish(SECOND, 1, " ")).hasMessageContaining("Name the author");
        assertThatThrownBy(() -> store.rollBack(7, 1, "lisi")).hasMessageContaining("no version 7");
        assertThat(store.history()).hasSize(1);
    }

    @Test
    void aPublicationIsRolledBackWithTheCallersTransactionEvenIfJpaManagesThat() throws SQLException {
        DataSource dataSource = app.bean(DataSource.class);
        try (Connection connection = dataSource.getConnection()) {
            // JpaTransactionManager lends its connection to JDBC code in just this way.
            connection.setAutoCommit(false);
            TransactionSynchronizationManager.bindResource(dataSource, new ConnectionHolder(() -> connection));
            TransactionSynchronizationManager.setActualTransactionActive(true);
            TransactionSynchronizationManager.initSynchronization();
            try {
                store.publish(FIRST, 0, "zhangsan");
            } finally {
                TransactionSynchronizationManager.unbindResource(dataSource);
                TransactionSynchronizationManager.clear();
            }
            connection.rollback();
        }
        assertThat(store.history()).isEmpty();
    }

    @Test
    void aRowInAFutureFormatLeavesTheLastGoodRules() {
        store.publish(FIRST, 0, "zhangsan");
        polled();
        app.bean(JdbcTemplate.class)
                .update("insert into authz_rules values (2, 2, ?, 'lisi', current_timestamp)", SECOND);
        assertThat(polled().fault().orElseThrow().message()).contains("format version 2", "Upgrade authz");
        assertThat(polled().version()).contains("1");
    }

    @Test
    void withoutADataSourceStartUpSaysSo() {
        assertThat(App.refusal("authz.source.jdbc: true")).contains("needs spring-jdbc and one DataSource");
    }

    @Test
    void aPreviewIsAgainstTheLatestVersionAndStoresNothing() {
        assertThat(store.preview(FIRST).verdict()).isEqualTo(Comparison.Verdict.WIDER);
        store.publish(FIRST, 0, "zhangsan");
        assertThat(store.preview(FIRST).verdict()).isEqualTo(Comparison.Verdict.EQUIVALENT);
        assertThat(store.preview(SECOND).changes())
                .extracting(Comparison.Change::gain, Comparison.Change::path)
                .containsExactly(tuple(true, "/b"), tuple(false, "/a"));
        assertThatThrownBy(() -> store.preview("rules: [{path: a}]")).isInstanceOf(InvalidConfigurationException.class);
        assertThat(store.latest()).isEqualTo(1);
    }

    @Test
    void theLogAndTheEventSayWhoGainsAndLoses(CapturedOutput log) {
        store.publish(FIRST, 0, "zhangsan");
        polled();
        List<RulesChangedEvent> heard = new ArrayList<>();
        app.context().addApplicationListener(event -> {
            if (event instanceof PayloadApplicationEvent<?> carrier
                    && carrier.getPayload() instanceof RulesChangedEvent change) {
                heard.add(change);
            }
        });
        store.publish(SECOND, 1, "lisi");
        polled();
        assertThat(heard.get(0).comparison().orElseThrow().verdict()).isEqualTo(Comparison.Verdict.MIXED);
        assertThat(log).contains("Verdict: mixed", "gains GET /b: an anonymous caller", "loses GET /a");
    }
}
