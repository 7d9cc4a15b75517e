package dev.authz.boot.caller.internal;

import dev.authz.core.identity.internal.ForeignContext;
import dev.authz.core.intercept.AccessDeniedException;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Spring Security, as the rest of authz sees it. There is a bean only where it is on the class path. */
public interface ExternalSecurity extends ForeignContext {
    String FILTER_BEAN = "springSecurityFilterChain";

    /** Whether its filter chain signs callers in. */
    boolean hasFilterChain();

    /** Whether this principal is one of its authentications. */
    boolean isToken(Object principal);

    /** Whether the token is that of a caller who is not anonymous. */
    boolean isSignedIn(Object token);

    /** Returns a test, for use on any thread, of whether this thread's present context has since lost its token. */
    BooleanSupplier watchContext();

    /** Does some work with this token, or with none, in the thread's context. */
    <T> T as(@Nullable Object token, Supplier<T> work);

    /** The exception that makes its filter chain answer a denial. */
    RuntimeException handOver(AccessDeniedException denial);

    /** The denial as one of its own, with what the caller lacks. */
    RuntimeException translate(AccessDeniedException denial);

    /** The types by which an exception handler names its denials. */
    List<Class<?>> denialTypes();
}
