package dev.authz.core.method;

import dev.authz.core.vote.Invocation;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call of a secured method, as voters see it. */
public interface MethodCall extends Invocation {
    Method getMethod();

    /** The bean behind the proxy, if there is one. */
    @Nullable
    Object getTarget();

    /** The arguments, which cannot be changed through this list. */
    List<@Nullable Object> getArguments();
}
