package dev.authz.core.expression.internal;

import dev.authz.core.vote.Invocation;
import org.jspecify.annotations.Nullable;

/** Reads from an invocation the values that an expression names. */
public interface Bindings {
    /** For an expression that reads nothing from its invocation but the caller. */
    Bindings NONE = new Bindings() {};

    default @Nullable Object variable(Invocation invocation, String name) {
        throw new IllegalStateException("There is no variable #" + name);
    }

    default Object request(Invocation invocation) {
        throw new IllegalStateException("There is no request");
    }

    default String remoteAddress(Invocation invocation) {
        throw new IllegalStateException("There is no remote address");
    }

    default @Nullable Object returnObject(Invocation invocation) {
        throw new IllegalStateException("There is no returnObject");
    }

    default @Nullable Object target(Invocation invocation) {
        throw new IllegalStateException("There is no secured bean");
    }
}
