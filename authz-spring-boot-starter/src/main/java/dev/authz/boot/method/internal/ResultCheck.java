package dev.authz.boot.method.internal;

import dev.authz.boot.caller.internal.SuspendFunctions;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.identity.internal.CapturedCaller;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.intercept.internal.Pipeline;
import dev.authz.core.method.internal.InterceptedCall;
import dev.authz.core.method.internal.ResultKind;
import dev.authz.core.method.internal.ResultTiming;
import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.vote.Decision;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Judges the result of one call, now or when its value arrives. */
final class ResultCheck {
    static final String NO_COROUTINE_SUPPORT =
            "The value of a suspend function can be judged only with kotlinx-coroutines-reactor and kotlin-reflect. Add both";

    private final Pipeline pipeline;
    private final SecuredMethod.Checks checks;
    private final InterceptedCall call;
    private final boolean last;
    private final Runnable rollBack;
    // The thread whose transaction the call is in, for as long as that can still be rolled back.
    private volatile @Nullable Thread inCall = Thread.currentThread();

    /** Providers wait for the {@code last} check, since what they make of a result for one caller must not be cached for all. */
    ResultCheck(Pipeline pipeline, SecuredMethod.Checks checks, InterceptedCall call, boolean last, Runnable rollBack) {
        this.pipeline = pipeline;
        this.checks = checks;
        this.call = call;
        this.last = last;
        this.rollBack = rollBack;
    }

    @Nullable
    Object around(MethodInvocation invocation, boolean suspends) throws Throwable {
        if (suspends && !SuspendFunctions.RUN_AS_MONOS && checks.after() != null) {
            deny(NO_COROUTINE_SUPPORT);
        }
        call.setResultPassed(false);
        Object result = invocation.proceed();
        try {
            // Spring hands a suspend function to advice as a Mono that has yet to run.
            if (suspends && result != null && ResultKind.of(result.getClass()) == ResultKind.MONO) {
                return later(result, value -> provided(judged(value)));
            }
            return asCaller(() -> {
                Object judged = call.hasResultPassed() ? result : judged(result);
                call.setResultPassed(checks.timing() == null || checks.timing().of(result) == ResultTiming.When.NOW);
                return provided(judged);
            });
        } finally {
            inCall = null;
        }
    }

    private @Nullable Object judged(@Nullable Object result) {
        if (checks.after() == null || checks.timing() == null) {
            return result;
        }
        switch (checks.timing().of(result)) {
            case NOW -> pipeline.enforce(call.returning(result), checks.after());
            case ON_ARRIVAL -> {
                return later(Objects.requireNonNull(result), this::judged);
            }
            case NEVER ->
                deny(ResultTiming.OUT_OF_SIGHT.formatted(
                        Objects.requireNonNull(result).getClass().getName()));
        }
        return result;
    }

    private void deny(String reason) {
        pipeline.enforce(Decision.denied(call, Objects.requireNonNull(checks.after()), reason));
    }

    private @Nullable Object provided(@Nullable Object result) {
        return last ? pipeline.afterInvocation(call, checks.all().get(0), checks.attributes(), result) : result;
    }

    private Object later(Object wrapper, UnaryOperator<@Nullable Object> step) {
        // Identified now, since the value may arrive on anybody's thread.
        call.getCaller();
        return LateValues.through(wrapper, value -> asCaller(() -> step.apply(value)));
    }

    /** The result is judged for the caller as they came, not as run-as raised them. */
    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object asCaller(CallerScope.Work<RuntimeException> work) {
        try {
            return call.hasCaller()
                    ? CallerScope.call(call::getCaller, work)
                    : CapturedCaller.of(null).call(work);
        } catch (AccessDeniedException denial) {
            if (inCall == Thread.currentThread()) {
                rollBack.run();
            }
            throw denial;
        }
    }
}
