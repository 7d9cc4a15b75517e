package dev.authz.boot.caller.internal;

import dev.authz.core.analysis.Finding;
import java.util.List;

/** A way in which the caller travels to other threads. While observing, it stays out of the way until an annotation of ours needs it. */
public interface Carrier {
    /** Begins to carry the caller. It may be called again. */
    default void start() {}

    /** Called before the application's beans are made, unless authz only observes. */
    default void startIfNeeded() {
        start();
    }

    /** The places where a caller cannot be carried, and so one request's work could run for another's caller. */
    default List<Finding> gaps() {
        return List.of();
    }
}
