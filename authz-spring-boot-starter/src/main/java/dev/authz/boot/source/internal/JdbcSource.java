package dev.authz.boot.source.internal;

import dev.authz.boot.source.RuleDocument;
import dev.authz.boot.source.RuleSource;
import dev.authz.boot.source.RuleStore;
import dev.authz.core.analysis.InvalidConfigurationException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.util.function.SingletonSupplier;

/** Rules in the application's database: the source that each node polls, and the store that publishes to them. */
final class JdbcSource implements RuleSource, RuleStore, Ordered {
    private static final int LONGEST_AUTHOR = 255;

    private record Seen(RuleStore.Version version, RuleDocument document) {}

    private final Supplier<RuleTable> table;
    private final Supplier<LiveRules> live;
    private @Nullable Seen seen;

    JdbcSource(ObjectProvider<DataSource> dataSource, Supplier<LiveRules> live) {
        this.live = live;
        this.table = SingletonSupplier.of(() -> {
            DataSource found = dataSource.getIfUnique();
            if (found == null) {
                throw new InvalidConfigurationException(List.of(LiveRules.NO_DATABASE));
            }
            RuleTable opened = new RuleTable(found);
            opened.createIfEmbedded();
            return opened;
        });
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public String getName() {
        return RuleTable.NAME;
    }

    /** Fetches the document only when the latest version is another than last time. */
    @Override
    public Optional<RuleDocument> read() {
        RuleStore.Version latest;
        try {
            latest = table.get().latest().orElse(null);
        } catch (BadSqlGrammarException e) {
            throw RuleTable.missing(e);
        }
        if (latest == null) {
            return Optional.empty();
        }
        if (seen == null || !seen.version().equals(latest)) {
            seen = new Seen(
                    latest,
                    RuleDocument.ofYaml(
                            String.valueOf(latest.number()),
                            document(latest.number()).orElseThrow()));
        }
        return Optional.of(seen.document());
    }

    @Override
    public long latest() {
        return table.get().latest().map(RuleStore.Version::number).orElse(0L);
    }

    @Override
    public List<RuleStore.Version> history() {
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
        live.get().rehearse(this, RuleDocument.ofYaml(String.valueOf(basedOn + 1), yaml));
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
