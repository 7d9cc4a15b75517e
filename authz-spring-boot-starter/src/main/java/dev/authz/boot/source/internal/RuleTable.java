package dev.authz.boot.source.internal;

import dev.authz.boot.source.PublishConflictException;
import dev.authz.boot.source.RuleStore;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.text.internal.Text;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The SQL for the table {@code authz_rules}. Rows are stored data, and are never changed or deleted. */
final class RuleTable {
    static final String NAME = "authz_rules";
    /** The document is YAML with a top-level {@code rules} list. */
    static final int FORMAT = 1;

    private static final String SCHEMA = "dev/authz/boot/source/schema-%s.sql";
    private static final int TIMEOUT_SECONDS = 10;

    private final JdbcTemplate jdbc;
    private final TransactionTemplate transaction;

    RuleTable(DataSource dataSource) {
        this.jdbc = new JdbcTemplate(dataSource);
        this.transaction = new TransactionTemplate(new DataSourceTransactionManager(dataSource));
        jdbc.setQueryTimeout(TIMEOUT_SECONDS);
    }

    /** As in Boot, only an in-memory database counts as embedded: any other has an owner who manages its schema. */
    void createIfEmbedded() {
        String url = jdbc.execute((ConnectionCallback<String>)
                connection -> connection.getMetaData().getURL());
        if (url != null && url.startsWith("jdbc:h2:mem:")) {
            new ResourceDatabasePopulator(
                            new ClassPathResource(SCHEMA.formatted("h2"), RuleTable.class.getClassLoader()))
                    .execute(Objects.requireNonNull(jdbc.getDataSource()));
        }
    }

    static InvalidConfigurationException missing(BadSqlGrammarException cause) {
        return Faults.single(
                NAME,
                "authz.source.jdbc",
                "The table cannot be read: "
                        + Text.clipped(
                                String.valueOf(cause.getMostSpecificCause().getMessage())) + "\nCreate it with "
                        + SCHEMA.formatted("postgresql")
                        + " or schema-h2.sql from the starter's jar, and grant SELECT and INSERT on it.");
    }

    Optional<RuleStore.Version> latest() {
        return versions("where version = (select max(version) from authz_rules)").stream()
                .findFirst();
    }

    List<RuleStore.Version> history() {
        return versions("order by version desc");
    }

    private List<RuleStore.Version> versions(String clause) {
        return jdbc.query(
                "select version, author, published_at from authz_rules " + clause,
                (row, i) -> new RuleStore.Version(
                        row.getLong(1),
                        row.getString(2),
                        row.getObject(3, OffsetDateTime.class).toInstant()));
    }

    Optional<String> document(long version) {
        RowMapper<String> reader = (row, i) -> {
            if (row.getInt(1) != FORMAT) {
                throw Faults.single(
                        NAME,
                        "version " + version,
                        "It has format version " + row.getInt(1) + ", and this release of authz reads " + FORMAT
                                + ". Upgrade authz, or publish the rules again with this release.");
            }
            return row.getString(2);
        };
        return jdbc
                .query("select format_version, document from authz_rules where version = ?", reader, version)
                .stream()
                .findFirst();
    }

    /** The primary key settles a race: of two publishers of one number, the database refuses the second. */
    void append(long basedOn, String yaml, String author) {
        Runnable insert = () -> {
            if (latest().map(RuleStore.Version::number).orElse(0L) != basedOn) {
                throw new PublishConflictException(basedOn);
            }
            jdbc.update(
                    "insert into authz_rules (version, format_version, document, author, published_at) values (?, ?, ?, ?, current_timestamp)",
                    basedOn + 1,
                    FORMAT,
                    yaml,
                    author);
        };
        try {
            // A second transaction manager would take JPA's connection for an idle one, and commit it.
            if (TransactionSynchronizationManager.isActualTransactionActive()
                    && TransactionSynchronizationManager.hasResource(Objects.requireNonNull(jdbc.getDataSource()))) {
                insert.run();
            } else {
                transaction.executeWithoutResult(status -> insert.run());
            }
        } catch (DuplicateKeyException lostTheRace) {
            throw new PublishConflictException(basedOn);
        }
    }
}
