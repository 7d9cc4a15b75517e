package dev.authz.boot.source;

import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.compare.Comparison;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * The versions of the rules in the database. It is a bean when {@code authz.source.jdbc} is on. Versions are only ever
 * added, and every node enforces the latest after its next poll. It checks no caller: secure the code that uses it.
 */
public interface RuleStore {
    /**
     * One published document.
     *
     * @param number from 1, without gaps
     */
    record Version(long number, String author, Instant publishedAt) {}

    /** The number of the latest version, or 0 if there is none. */
    long latest();

    /** Every version, the latest first. */
    List<Version> history();

    /** The YAML of a version, as it was published. */
    Optional<String> document(long version);

    /**
     * Who would gain and who would lose if this document followed the latest version. Nothing is stored.
     *
     * @throws InvalidConfigurationException if the document is faulty
     */
    default Comparison preview(String yaml) {
        throw new UnsupportedOperationException("This store cannot compare rules");
    }

    /**
     * Checks a document as start-up would, and adds it as the next version. It joins the caller's transaction, if any.
     *
     * @param basedOn the latest version that the author knew of, or 0 for the first
     * @return the new version's number
     * @throws InvalidConfigurationException if the document is faulty
     * @throws PublishConflictException if somebody else has published since {@code basedOn}
     */
    long publish(String yaml, long basedOn, String author);

    /**
     * Publishes an earlier version's document again as the next version, with the checks of {@link #publish}.
     *
     * @throws IllegalArgumentException if there is no such version
     */
    long rollBack(long toVersion, long basedOn, String author);
}
