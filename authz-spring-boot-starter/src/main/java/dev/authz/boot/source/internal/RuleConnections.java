package dev.authz.boot.source.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Savepoint;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.UncategorizedSQLException;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Lends connections that have a deadline on their socket, within the caller's transaction where there is one. */
final class RuleConnections {
    static final int QUERY_SECONDS = 10;
    // A driver cancels a slow query by asking the server, which a silent connection never answers.
    private static final int SOCKET_MILLIS = 12_000;

    // The data source and those that it wraps. A transaction manager may know any of them.
    private final List<DataSource> layers;
    private final boolean jta;
    private volatile boolean hasDeadlines = true;

    /** Takes whether transactions are JTA's, which enlists every connection and commits it. */
    RuleConnections(DataSource dataSource, boolean jta) {
        this.jta = jta;
        this.layers = Stream.iterate(
                        dataSource,
                        Objects::nonNull,
                        outer -> outer instanceof DelegatingDataSource wrapper ? wrapper.getTargetDataSource() : null)
                .filter(layer -> !(layer instanceof TransactionAwareDataSourceProxy))
                .toList();
    }

    <T> T use(Work<T> work) {
        boolean inTransaction = TransactionSynchronizationManager.isActualTransactionActive();
        DataSource joined = layers.stream()
                .filter(layer -> inTransaction && (jta || TransactionSynchronizationManager.hasResource(layer)))
                .findFirst()
                .orElse(null);
        try {
            if (joined == null) {
                try (Connection own = layers.get(0).getConnection()) {
                    return withDeadline(own, connection -> committed(connection, work));
                }
            }
            Connection callers = DataSourceUtils.getConnection(joined);
            try {
                return withDeadline(callers, work);
            } finally {
                DataSourceUtils.releaseConnection(callers, joined);
            }
        } catch (SQLException e) {
            DataAccessException translated = new SQLExceptionSubclassTranslator().translate(RuleTable.NAME, null, e);
            throw translated != null ? translated : new UncategorizedSQLException(RuleTable.NAME, null, e);
        }
    }

    private static <T> T committed(Connection connection, Work<T> work) throws SQLException {
        if (connection.getAutoCommit()) {
            return work.on(connection);
        }
        try {
            T result = work.on(connection);
            connection.commit();
            return result;
        } catch (SQLException | RuntimeException e) {
            undo(e, connection::rollback);
            throw e;
        }
    }

    /** On PostgreSQL a failed statement would spoil the whole transaction, with all that the caller has written in it. */
    void alone(Connection connection, Step step) throws SQLException {
        Savepoint before = connection.getAutoCommit() || jta ? null : connection.setSavepoint();
        try {
            step.run();
        } catch (SQLException e) {
            if (before != null) {
                undo(e, () -> connection.rollback(before));
            }
            throw e;
        }
    }

    private static void undo(Exception failure, Step undoing) {
        try {
            undoing.run();
        } catch (SQLException broken) {
            failure.addSuppressed(broken);
        }
    }

    private <T> T withDeadline(Connection connection, Work<T> work) throws SQLException {
        int before = SOCKET_MILLIS;
        try {
            before = hasDeadlines ? connection.getNetworkTimeout() : before;
            if (before == 0 || before > SOCKET_MILLIS) {
                connection.setNetworkTimeout(Runnable::run, SOCKET_MILLIS);
            }
        } catch (SQLFeatureNotSupportedException e) {
            hasDeadlines = false;
        }
        try {
            return work.on(connection);
        } finally {
            if (hasDeadlines && (before == 0 || before > SOCKET_MILLIS) && !connection.isClosed()) {
                connection.setNetworkTimeout(Runnable::run, before);
            }
        }
    }

    interface Work<T> {
        T on(Connection connection) throws SQLException;
    }

    interface Step {
        void run() throws SQLException;
    }
}
