package dev.authz.boot.source.internal;

import dev.authz.boot.source.PublishConflictException;
import dev.authz.boot.source.RuleStore.Version;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.text.internal.Limits;
import dev.authz.core.text.internal.Text;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.ArgumentPreparedStatementSetter;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.RowMapperResultSetExtractor;
import org.springframework.jdbc.datasource.init.ScriptUtils;
import org.springframework.util.function.SingletonSupplier;

/** The SQL for the table {@code authz_rules}. Rows are stored data, and are never changed or deleted. */
final class RuleTable {
    static final String NAME = "authz_rules";

    /** The document is YAML with a top-level {@code rules} list. */
    static final int FORMAT = 1;

    private static final String SCHEMA = "dev/authz/boot/source/schema-%s.sql";
    private static final String LATEST = "where version = (select max(version) from authz_rules)";
    private static final int PACKET_OVERHEAD = 2048;

    private final Supplier<RuleConnections> connections;
    private volatile boolean created;
    private volatile @Nullable Boolean keepsUtc;

    RuleTable(Supplier<RuleConnections> connections) {
        this.connections = SingletonSupplier.of(connections);
    }

    /** Finds the data source, and opens no connection. */
    RuleTable opened() {
        Objects.requireNonNull(connections.get());
        return this;
    }

    /** As in Boot, only an in-memory database counts as embedded: any other has an owner who manages its schema. */
    private <T> T read(RuleConnections.Work<T> work) {
        return connections.get().read(connection -> {
            if (!created && String.valueOf(connection.getMetaData().getURL()).startsWith("jdbc:h2:mem:")) {
                ScriptUtils.executeSqlScript(
                        connection, new ClassPathResource(SCHEMA.formatted("h2"), RuleTable.class.getClassLoader()));
            }
            created = true;
            return work.on(connection);
        });
    }

    static InvalidConfigurationException missing(BadSqlGrammarException cause) {
        String why = Text.clipped(String.valueOf(cause.getMostSpecificCause().getMessage()));
        String message = "The table cannot be read: " + why + "\nCreate it with " + SCHEMA.formatted("postgresql")
                + ", schema-mysql.sql or schema-h2.sql from the starter's jar, and grant SELECT and INSERT on it.";
        return Faults.single(NAME, "authz.source.jdbc", message);
    }

    Optional<Version> latest() {
        return read(connection -> versions(connection, LATEST)).stream().findFirst();
    }

    List<Version> history() {
        return read(connection -> versions(connection, "order by version desc"));
    }

    private List<Version> versions(Connection connection, String clause) throws SQLException {
        boolean utc = keepsUtc(connection);
        // As a number, which no driver shifts by a time zone.
        String time = utc ? "timestampdiff(microsecond, '1970-01-01 00:00:00', published_at)" : "published_at";
        return query(
                connection,
                "select version, author, " + time + " from authz_rules " + clause,
                (row, i) -> new Version(
                        row.getLong(1),
                        row.getString(2),
                        utc
                                ? Instant.EPOCH.plus(row.getLong(3), ChronoUnit.MICROS)
                                : row.getObject(3, OffsetDateTime.class).toInstant()));
    }

    /** MySQL's only type that knows time zones ends in 2038, so our schema has one that does not, and holds UTC. */
    private boolean keepsUtc(Connection connection) throws SQLException {
        Boolean known = keepsUtc;
        if (known == null) {
            try (PreparedStatement none = prepare(connection, "select published_at from authz_rules where 1 = 0");
                    ResultSet rows = none.executeQuery()) {
                known = isMySql(connection)
                        && rows.getMetaData().getColumnTypeName(1).equalsIgnoreCase("datetime");
            }
            keepsUtc = known;
        }
        return known;
    }

    private static boolean isMySql(Connection connection) throws SQLException {
        return connection.getMetaData().getDatabaseProductName().matches("MySQL|MariaDB");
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
        String sql = "select format_version, document from authz_rules where version = ?";
        return read(connection -> query(connection, sql, reader, version)).stream()
                .findFirst();
    }

    /** The primary key settles a race: of two publishers of one number, the database refuses the second. */
    void append(long basedOn, String yaml, String author) {
        try {
            connections.get().write(connection -> {
                List<Version> latest = versions(connection, LATEST);
                if (latest.stream().mapToLong(Version::number).sum() != basedOn) {
                    throw new PublishConflictException(basedOn);
                }
                refuseOversized(connection, yaml);
                String sql =
                        "insert into authz_rules (version, format_version, document, author, published_at) values (?, ?, ?, ?, "
                                + (keepsUtc(connection) ? "utc_timestamp(6)" : "current_timestamp") + ")";
                try (PreparedStatement insert = prepare(connection, sql, basedOn + 1, FORMAT, yaml, author)) {
                    connections.get().alone(connection, unused -> insert.executeUpdate());
                }
                return basedOn + 1;
            });
        } catch (DuplicateKeyException lostTheRace) {
            throw new PublishConflictException(basedOn);
        }
    }

    /** MySQL would close the connection, and the caller's transaction with it. */
    private static void refuseOversized(Connection connection, String yaml) throws SQLException {
        if (!isMySql(connection)) {
            return;
        }
        long needed = yaml.getBytes(StandardCharsets.UTF_8).length
                + yaml.chars().filter(c -> "'\"\\\n\r".indexOf(c) >= 0).count()
                + PACKET_OVERHEAD;
        long allowed = query(connection, "select @@max_allowed_packet", (row, i) -> row.getLong(1))
                .get(0);
        if (needed > allowed) {
            throw Faults.single(
                    NAME,
                    "max_allowed_packet",
                    "The document needs " + Limits.number(needed) + " bytes in one statement, and the database takes "
                            + Limits.number(allowed) + ". Set its max_allowed_packet to 64M.");
        }
    }

    private static <T> List<T> query(Connection connection, String sql, RowMapper<T> reader, Object... values)
            throws SQLException {
        try (PreparedStatement statement = prepare(connection, sql, values);
                ResultSet rows = statement.executeQuery()) {
            return new RowMapperResultSetExtractor<>(reader).extractData(rows);
        }
    }

    private static PreparedStatement prepare(Connection connection, String sql, Object... values) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        statement.setQueryTimeout(RuleConnections.QUERY_SECONDS);
        new ArgumentPreparedStatementSetter(values).setValues(statement);
        return statement;
    }
}
