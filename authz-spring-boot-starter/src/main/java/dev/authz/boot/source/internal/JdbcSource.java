package dev.authz.boot.source.internal;

import dev.authz.boot.source.RuleDocument;
import dev.authz.boot.source.RuleSource;
import dev.authz.boot.source.RuleStore;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.util.function.SingletonSupplier;

/** Rules in the application's database: the source that each node polls, and the store that publishes to them. */
final class JdbcSource implements RuleSource, RuleStore, AutoCloseable {
    private static final int LONGEST_AUTHOR = 255;
    private static final int READ_SECONDS = 30;
    private static final int MOST_HANGING = 64;
    // A number is used again when somebody publishes to a table that has lost rows.
    private static final Comparator<Version> OLDEST_FIRST =
            Comparator.comparingLong(Version::number).thenComparing(Version::publishedAt);

    private record Seen(Version version, RuleDocument document) {}

    private final Supplier<RuleTable> table;
    private final Supplier<LiveRules> live;
    // A read that hangs where no socket deadline holds, as while connecting, is left behind on its thread.
    private final ExecutorService readers;
    private @Nullable Seen seen;
    private @Nullable Version enforced;

    JdbcSource(ObjectProvider<RuleTable> table, Supplier<LiveRules> live) {
        this.live = live;
        this.table = SingletonSupplier.of(() -> table.getObject().opened());
        CustomizableThreadFactory threads = new CustomizableThreadFactory("authz-rules-table-");
        threads.setDaemon(true);
        this.readers = new ThreadPoolExecutor(0, MOST_HANGING, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), threads);
    }

    @Override
    public void close() {
        readers.shutdownNow();
    }

    @Override
    public String getName() {
        return RuleTable.NAME;
    }

    /** Fetches the document only when the latest version is another than last time. */
    @Override
    public Optional<RuleDocument> read() throws Exception {
        RuleTable rows = table.get();
        if (seen != null && live.get().isInForce(seen.document())) {
            enforced = seen.version();
        }
        Version latest = inTime(rows::latest).orElse(null);
        if (enforced != null && (latest == null || OLDEST_FIRST.compare(latest, enforced) < 0)) {
            throw Faults.single(
                    RuleTable.NAME,
                    "version " + (latest == null ? 0 : latest.number()),
                    "The table has gone back behind version " + enforced.number()
                            + ", which is in force, as after a fail-over to a lagging replica. Wait for it to catch up. After a restore, publish the rules that should hold until the version is above "
                            + enforced.number() + ".");
        }
        if (latest == null) {
            return Optional.empty();
        }
        if (seen == null || !seen.version().equals(latest)) {
            String yaml = inTime(() -> rows.document(latest.number())).orElseThrow();
            seen = new Seen(latest, numbered(latest.number(), yaml));
        }
        return Optional.of(seen.document());
    }

    private <T> T inTime(Callable<T> read) throws Exception {
        Future<T> result = readers.submit(read);
        try {
            return result.get(READ_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof BadSqlGrammarException absent
                    ? RuleTable.missing(absent)
                    : e.getCause() instanceof RuntimeException failure ? failure : e;
        } catch (TimeoutException e) {
            throw new TimeoutException("The database has not answered in " + READ_SECONDS + " seconds");
        } finally {
            result.cancel(true);
        }
    }

    @Override
    public Comparison preview(String yaml) {
        long latest = latest();
        // A table that has gone back is not what a new version would replace.
        long inForce = live.get().polled(this).version().map(Long::parseLong).orElse(0L);
        String yamlBefore = document(latest).filter(unused -> latest >= inForce).orElse(null);
        RuleDocument before = yamlBefore == null ? null : numbered(latest, yamlBefore);
        return live.get().preview(this, before, numbered(latest + 1, yaml));
    }

    private static RuleDocument numbered(long version, String yaml) {
        return RuleDocument.ofYaml(String.valueOf(version), yaml);
    }

    @Override
    public long latest() {
        return table.get().latest().map(Version::number).orElse(0L);
    }

    @Override
    public List<Version> history() {
        return table.get().history();
    }

    @Override
    public Optional<String> document(long version) {
        return table.get().document(version);
    }

    @Override
    public long publish(String yaml, long basedOn, String author) {
        if (author.isBlank() || author.length() > LONGEST_AUTHOR) {
            throw new IllegalArgumentException("Name the author, in at most " + LONGEST_AUTHOR + " characters");
        }
        live.get().rehearse(this, numbered(basedOn + 1, yaml));
        table.get().append(basedOn, yaml, author);
        return basedOn + 1;
    }

    @Override
    public long rollBack(long toVersion, long basedOn, String author) {
        String yaml = document(toVersion)
                .orElseThrow(() -> new IllegalArgumentException(
                        "There is no version " + toVersion + "; the latest is " + latest()));
        return publish(yaml, basedOn, author);
    }
}
