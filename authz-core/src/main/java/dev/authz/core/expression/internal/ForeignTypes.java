package dev.authz.core.expression.internal;

import dev.authz.core.identity.Authentication;
import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Another library's types for the caller and for an authority, which the application's beans may take. */
public interface ForeignTypes {
    /** Whether a parameter of this type can be given the caller. */
    boolean takesCaller(Class<?> type);

    Object tokenOf(Authentication caller);

    /** The authorities as objects of this type, or null if it is not that library's. The caller's own keep their objects. */
    @Nullable
    Collection<?> authoritiesAs(Class<?> type, Collection<?> names, Supplier<Authentication> caller);
}
