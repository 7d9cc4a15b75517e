package dev.authz.boot.security.internal;

import dev.authz.boot.caller.internal.CallerAccessor;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderThreadLocalAccessor;

/** Stands in for Spring Security's own accessor, which leaves a copy of the context behind on each thread that it visits. */
record ContextAccessor(SecurityContextHolderThreadLocalAccessor original)
        implements ThreadLocalAccessor<SecurityContext> {
    static void register() {
        ContextRegistry.getInstance()
                .registerThreadLocalAccessor(new ContextAccessor(new SecurityContextHolderThreadLocalAccessor()));
        CallerAccessor.register();
    }

    @Override
    public Object key() {
        return original.key();
    }

    @Override
    public @Nullable SecurityContext getValue() {
        return original.getValue();
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void setValue(SecurityContext context) {
        if (MarkedContext.is(context)) {
            SecurityContextHolder.setContext(new MarkedContext());
        } else if (context != SecurityContextHolder.getContext()) {
            original.setValue(context);
        }
    }

    @Override
    public void setValue() {
        original.setValue();
    }

    /** The very object, since it may be the session's, which an application changes in place to take a role away. */
    @Override
    public void restore(SecurityContext previous) {
        SecurityContextHolder.setContext(previous);
    }
}
