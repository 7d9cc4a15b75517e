package dev.authz.core.identity.internal;

import dev.authz.core.identity.Authentication;
import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The part of the bridge to Spring Security that core uses; the starter's {@code Bridge} extends it. Each default is the answer
 * for an application without Spring Security. A token is Spring Security's {@code Authentication}, and another token object
 * means another caller.
 */
public interface CoreBridge {
    CoreBridge NONE = new CoreBridge() {};

    /** What {@link #state} gives on a thread that {@link #mark} has marked. */
    Object MARKED = new Object();

    /** The token in this thread's security context. */
    default @Nullable Object token() {
        return null;
    }

    /** The same, or {@link #MARKED} while the mark is in place. */
    default @Nullable Object state() {
        return null;
    }

    /** Marks this thread's empty context, so that a swap to another empty context shows. Returns the way to undo that. */
    default Runnable mark() {
        return () -> {};
    }

    /** Does some work with this token, or with none, in this thread's context. */
    default <T> T as(@Nullable Object token, Supplier<T> work) {
        return work.get();
    }

    default Authentication callerOf(Object token) {
        throw new IllegalStateException("There are no tokens without Spring Security");
    }

    default Object tokenOf(Authentication caller) {
        return caller;
    }

    /** Whether a bean's parameter of this type asks for a token, and so can be given the caller. */
    default boolean takesToken(Class<?> type) {
        return false;
    }

    /** The names as objects of this type, or null unless it is GrantedAuthority. The caller's own keep their objects. */
    default @Nullable Collection<?> authoritiesAs(Class<?> type, Collection<?> names, Supplier<Authentication> caller) {
        return null;
    }
}
