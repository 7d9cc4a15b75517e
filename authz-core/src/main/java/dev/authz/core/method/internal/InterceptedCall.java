package dev.authz.core.method.internal;

import dev.authz.core.engine.internal.SignInCheck;
import dev.authz.core.identity.Authentication;
import dev.authz.core.method.MethodCall;
import dev.authz.core.vote.Invocation;
import java.lang.reflect.Method;
import java.security.Principal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** A call in progress. It keeps the caller who made it, whatever run-as does to the thread meanwhile. */
public final class InterceptedCall implements MethodCall, SignInCheck.Repeatable {
    private static final Object WITHHELD = new Object();

    private final Method method;
    private final @Nullable Object target;
    private final @Nullable Object[] arguments;
    private final @Nullable Supplier<Authentication> source;
    private @Nullable Authentication caller;
    private @Nullable Object result;
    private boolean resultPassed;

    /** Takes null for the source on a thread that works for nobody. */
    public InterceptedCall(
            Method method,
            @Nullable Object target,
            @Nullable Object[] arguments,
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
        if (WITHHELD.equals(arguments[position])) {
            throw new IllegalStateException("An argument stands for a caller whose sign-in is not complete");
        }
        return arguments[position];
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
        return IntStream.range(0, arguments.length)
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
        // A handler may be given its caller as an argument, which would speak for them still.
        Object principal = getCaller().getPrincipal();
        @Nullable
        Object[] without = Arrays.stream(arguments)
                .map(argument -> (argument instanceof Principal
                                || argument instanceof Authentication
                                || principal.equals(argument))
                        ? WITHHELD
                        : argument)
                .toArray();
        InterceptedCall copy = new InterceptedCall(method, target, without, Authentication::anonymous);
        copy.result = result;
        return copy;
    }
}
