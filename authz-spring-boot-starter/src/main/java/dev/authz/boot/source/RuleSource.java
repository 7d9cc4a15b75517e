package dev.authz.boot.source;

import java.util.Optional;
import org.springframework.util.ClassUtils;

/**
 * Supplies rules that may change. A bean of this type is polled every {@code authz.source.poll-interval}, never by two
 * threads at once. Its rules follow the configured ones, the file's and the database's.
 */
@FunctionalInterface
public interface RuleSource {
    /**
     * The whole current document, or nothing if there has never been one. Throwing stops start-up, and later leaves the
     * last good rules in force. Give the call a time limit: while it hangs, no change is seen.
     */
    Optional<RuleDocument> read() throws Exception;

    /** The name in places, logs and metrics. */
    default String getName() {
        return ClassUtils.getShortName(ClassUtils.getUserClass(this)).replaceFirst("(\\$\\$|\\.\\.)Lambda.*", "");
    }
}
