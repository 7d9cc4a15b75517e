package dev.authz.boot.caller.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.intercept.AccessDeniedException;
import org.jspecify.annotations.Nullable;

/** Spring Security, as the rest of authz sees it. There is a bean only where it is on the class path. */
public interface ExternalSecurity {
    String FILTER_BEAN = "springSecurityFilterChain";

    /** Whether its filter chain signs callers in. */
    boolean hasFilterChain();

    /** Its authentication on this thread, or null. Another object means another caller. */
    @Nullable
    Object token();

    Authentication callerOf(Object token);

    /** The exception that makes its filter chain answer a denial. */
    RuntimeException handOver(AccessDeniedException denial);
}
