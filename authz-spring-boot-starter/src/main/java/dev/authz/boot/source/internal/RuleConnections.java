package dev.authz.boot.source.internal;

import dev.authz.boot.unpublished.internal.RoutingDataSources;
import dev.authz.core.text.internal.Supertypes;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Savepoint;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.UncategorizedSQLException;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.SmartDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.ResourceHolder;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Lends connections that have a deadline on their socket, within the caller's transaction where there is one. */
final class RuleConnections {
    static final int QUERY_SECONDS = 10;
    // A driver cancels a slow query by asking the server, which a silent connection never answers.
    private static final int SOCKET_MILLIS = 12_000;

    private final DataSource dataSource;
    private final boolean jta;
    private volatile boolean hasDeadlines = true;

    /** Takes whether transactions are JTA's, which enlists every connection and commits it. */
    RuleConnections(DataSource dataSource, boolean jta) {
        this.jta = jta;
        this.dataSource = dataSource instanceof TransactionAwareDataSourceProxy proxy
                ? Objects.requireNonNull(proxy.getTargetDataSource())
                : dataSource;
        DataSource layer = dataSource;
        while (layer instanceof DelegatingDataSource wrapper) {
            layer = wrapper.getTargetDataSource();
        }
        if (!jta && layer instanceof AbstractRoutingDataSource) {
            RoutingDataSources.prove();
        }
    }

    /** The layer of the data source on which the caller's transaction runs. */
    private @Nullable DataSource joined() {
        DataSource layer = TransactionSynchronizationManager.isActualTransactionActive() ? dataSource : null;
        while (layer != null && !jta && !TransactionSynchronizationManager.hasResource(layer)) {
            layer = layer instanceof DelegatingDataSource wrapper
                    ? wrapper.getTargetDataSource()
                    : layer instanceof AbstractRoutingDataSource router ? RoutingDataSources.targetOf(router) : null;
        }
        return layer;
    }

    <T> T read(Work<T> work) {
        DataSource joined = joined();
        try {
            // A connection that Spring handed out would pass for a transaction's from then on.
            Connection lent = joined == null ? dataSource.getConnection() : DataSourceUtils.getConnection(joined);
            try {
                return withDeadline(lent, connection -> {
                    T result = work.on(connection);
                    // Not every pool ends a snapshot, behind which no later version would show.
                    if (!TransactionSynchronizationManager.isActualTransactionActive()
                            && !connection.getAutoCommit()
                            && !(dataSource instanceof SmartDataSource shared && !shared.shouldClose(connection))) {
                        connection.commit();
                    }
                    return result;
                });
            } finally {
                if (joined == null) {
                    DataSourceUtils.doCloseConnection(lent, dataSource);
                } else {
                    DataSourceUtils.releaseConnection(lent, joined);
                }
            }
        } catch (SQLException e) {
            DataAccessException translated = new SQLExceptionSubclassTranslator().translate(RuleTable.NAME, null, e);
            throw translated != null ? translated : new UncategorizedSQLException(RuleTable.NAME, null, e);
        }
    }

    /** Without a transaction to join it opens one of Spring's, which a router may go by. */
    <T> T write(Work<T> work) {
        if (joined() == null) {
            TransactionTemplate own = new TransactionTemplate(new DataSourceTransactionManager(dataSource));
            own.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
            return Objects.requireNonNull(own.execute(status -> read(work)));
        }
        return read(connection -> {
            T result = work.on(connection);
            if (!jta && TransactionSynchronizationManager.isSynchronizationActive()) {
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    private boolean inTime;
                    private boolean committed;

                    @Override
                    public void beforeCompletion() {
                        inTime = true;
                    }

                    @Override
                    public void afterCommit() {
                        committed = true;
                    }

                    /** A scope that has joined a completed transaction is told of a commit, and then that the outcome is unknown. */
                    @Override
                    public void afterCompletion(int status) {
                        if (inTime ? committed && status == STATUS_UNKNOWN : status == STATUS_COMMITTED) {
                            commitLate(connection);
                        }
                    }
                });
            } else if (!jta) {
                commitLate(connection);
            }
            return result;
        });
    }

    /** To a listener that runs after the commit, the transaction still looks open, and nobody would commit again. */
    private static void commitLate(Connection connection) {
        // Where the thread has a second transaction, that may be the one which has completed. JPA's has two holders.
        long transactions = TransactionSynchronizationManager.getResourceMap().values().stream()
                .filter(held -> held instanceof ResourceHolder
                        && !Supertypes.include(held.getClass(), "org.springframework.orm.jpa.EntityManagerHolder"))
                .count();
        try {
            if (transactions == 1 && !connection.isClosed() && !connection.getAutoCommit()) {
                connection.commit();
            }
        } catch (SQLException e) {
            throw new UncategorizedSQLException(RuleTable.NAME, null, e);
        }
    }

    /** On PostgreSQL a failed statement would spoil the whole transaction, with all that the caller has written in it. */
    void alone(Connection connection, Work<?> step) throws SQLException {
        Savepoint before = connection.getAutoCommit() || jta ? null : connection.setSavepoint();
        try {
            step.on(connection);
        } catch (SQLException e) {
            try {
                if (before != null) {
                    connection.rollback(before);
                }
            } catch (SQLException broken) {
                e.addSuppressed(broken);
            }
            throw e;
        }
    }

    private <T> T withDeadline(Connection connection, Work<T> work) throws SQLException {
        int before = SOCKET_MILLIS;
        try {
            before = hasDeadlines ? connection.getNetworkTimeout() : before;
            if (before == 0 || before > SOCKET_MILLIS) {
                connection.setNetworkTimeout(Runnable::run, SOCKET_MILLIS);
            }
        } catch (SQLFeatureNotSupportedException | UnsupportedOperationException | AbstractMethodError e) {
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
}
