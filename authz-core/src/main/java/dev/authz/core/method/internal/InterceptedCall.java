package dev.authz.core.method.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.method.MethodCall;
import dev.authz.core.vote.Invocation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** A call in progress. It keeps the caller who made it, whatever run-as does to the thread meanwhile. */
public final class InterceptedCall implements MethodCall, Engine.Repeatable {

    private final Method method;
    private final @Nullable Object target;
    private final @Nullable Object @Nullable [] arguments;
    private final @Nullable Supplier<Authentication> source;
    private @Nullable Authentication caller;
    private @Nullable Object result;
    private boolean resultPassed;
    private boolean missedArguments;

    /** Takes null for arguments that no check may read, and for the source on a thread that works for nobody. */
    public InterceptedCall(
            Method method,
            @Nullable Object target,
            @Nullable Object @Nullable [] arguments,
            @Nullable Supplier<Authentication> source) {
        this.method = method;
        this.target = target;
        this.arguments = arguments;
        this.source = source;
    }

    public boolean hasCaller() {
        return source != null;
    }

    /** This call with its result. A copy, since a Mono gives one to each subscriber. */
    public InterceptedCall returning(@Nullable Object value) {
        InterceptedCall copy = new InterceptedCall(method, target, arguments, source == null ? null : this::getCaller);
        copy.result = value;
        return copy;
    }

    public boolean hasResultPassed() {
        return resultPassed;
    }

    public void setResultPassed(boolean passed) {
        this.resultPassed = passed;
    }

    @Nullable
    Object result() {
        return result;
    }

    @Nullable
    Object argument(int position) {
        if (arguments == null) {
            missedArguments = true;
            throw new IllegalStateException("The arguments may not be read here");
        }
        return arguments[position];
    }

    /** Whether a check asked for an argument that it may not read, and so could not be made. */
    public boolean missedArguments() {
        return missedArguments;
    }

    @Override
    public Authentication getCaller() {
        if (caller == null) {
            caller = source == null ? Authentication.anonymous() : source.get();
        }
        return caller;
    }

    @Override
    public Method getMethod() {
        return method;
    }

    @Override
    public @Nullable Object getTarget() {
        return target;
    }

    @Override
    public List<@Nullable Object> getArguments() {
        return IntStream.range(0, method.getParameterCount())
                .<@Nullable Object>mapToObj(this::argument)
                .toList();
    }

    /** Leaves the arguments out, since they may be secret. */
    @Override
    public String describe() {
        return ClassUtils.getShortName(method.getDeclaringClass()) + "." + method.getName();
    }

    @Override
    public Invocation anonymously() {
        // Any argument may have been made from the caller, and would speak for them still.
        InterceptedCall copy = new InterceptedCall(method, target, null, Authentication::anonymous);
        copy.result = result;
        return copy;
    }
}
