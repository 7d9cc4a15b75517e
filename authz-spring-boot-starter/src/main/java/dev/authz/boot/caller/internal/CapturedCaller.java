package dev.authz.boot.caller.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A caller on the way to another thread, with what Spring Security held on the thread that it left. */
public record CapturedCaller(
        @Nullable Authentication caller,
        @Nullable ExternalSecurity external,
        @Nullable Object token) {
    public static CapturedCaller leave(@Nullable ExternalSecurity external) {
        return new CapturedCaller(
                SecurityContextHolder.getAuthentication().orElse(null),
                external,
                external == null ? null : external.token());
    }

    /**
     * The caller for this thread, or null for nobody. A context that the task itself gives Spring Security wins. One that
     * the thread already has does not, since a pool's thread may have inherited it from anybody.
     */
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Supplier<Authentication> arrive() {
        if (caller == null) {
            return null;
        }
        if (external == null) {
            return () -> caller;
        }
        Object found = external.token();
        return () -> {
            Object now = external.token();
            return now == null || now == token || now == found ? caller : external.callerOf(now);
        };
    }
}
