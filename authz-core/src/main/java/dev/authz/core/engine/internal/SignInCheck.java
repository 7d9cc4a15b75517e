package dev.authz.core.engine.internal;

import dev.authz.core.vote.Invocation;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Asks more of a signed-in caller than the voters do, wherever a requirement is not met by anonymous callers too. */
public interface SignInCheck {
    /** What the caller lacks, in words; or null. */
    @Nullable
    String whyNotEnough(Invocation invocation);

    /** Decides with every holder of the thread's caller set to the anonymous one. */
    boolean asAnonymous(BooleanSupplier decision);

    /** An invocation that can be put again for the anonymous caller. */
    interface Repeatable extends Invocation {
        Invocation anonymously();
    }
}
