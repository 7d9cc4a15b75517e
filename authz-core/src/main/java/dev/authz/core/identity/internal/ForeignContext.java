package dev.authz.core.identity.internal;

import dev.authz.core.identity.Authentication;
import org.jspecify.annotations.Nullable;

/** Another library's record of the thread's caller. */
public interface ForeignContext {
    /** What {@link #state} gives on a thread that {@link #mark} has marked. */
    Object MARKED = new Object();

    /** Its authentication on this thread, or null. Another object means another caller. */
    @Nullable
    Object token();

    Authentication callerOf(Object token);

    /** The token; or {@link #MARKED} while the mark is in place; or else null. */
    @Nullable
    Object state();

    /** Marks the thread's empty context, so that a swap to another empty one shows. Returns the way to undo that. */
    Runnable mark();
}
