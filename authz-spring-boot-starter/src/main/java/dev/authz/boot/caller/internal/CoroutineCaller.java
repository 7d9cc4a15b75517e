package dev.authz.boot.caller.internal;

import dev.authz.core.identity.internal.CapturedCaller;
import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Objects;
import kotlin.coroutines.AbstractCoroutineContextElement;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.Job;
import kotlinx.coroutines.ThreadContextElement;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.reactor.MonoKt;
import kotlinx.coroutines.reactor.ReactorFlowKt;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.MethodParameter;
import org.springframework.util.ReflectionUtils;

/** Gives a coroutine its caller back at each resumption, on whichever thread that happens. */
final class CoroutineCaller extends AbstractCoroutineContextElement
        implements ThreadContextElement<CapturedCaller.Exit> {
    private static final CoroutineContext.Key<CoroutineCaller> KEY = new CoroutineContext.Key<>() {};

    /** Stands last in a proxy, where Spring starts a suspend function in the context of the continuation that it is given. */
    static final MethodInterceptor ADVICE = CoroutineCaller::start;

    private final CapturedCaller caller;

    CoroutineCaller(CapturedCaller caller) {
        super(KEY);
        this.caller = caller;
    }

    @Override
    public CapturedCaller.Exit updateThreadContext(CoroutineContext context) {
        return caller.enter();
    }

    @Override
    public void restoreThreadContext(CoroutineContext context, CapturedCaller.Exit exit) {
        exit.close();
    }

    static boolean returnsFlow(Method method) {
        return new MethodParameter(method, -1).getParameterType() == Flow.class;
    }

    @SuppressWarnings("unchecked")
    private static @Nullable Object start(MethodInvocation invocation) throws Throwable {
        @Nullable Object[] arguments = invocation.getArguments().clone();
        int last = arguments.length - 1;
        Continuation<Object> given = (Continuation<Object>) Objects.requireNonNull(arguments[last]);
        CoroutineCaller element = new CoroutineCaller(CapturedCaller.captureInCase());
        CoroutineContext context = given.getContext().minusKey(KEY).plus(element);
        if (returnsFlow(invocation.getMethod())) {
            // Spring would collect the Flow outside that context.
            return MonoKt.mono(context.minusKey(Job.Key), (scope, continuation) -> {
                        arguments[last] = continuation;
                        Method method = BridgeMethodResolver.findBridgedMethod(invocation.getMethod());
                        ReflectionUtils.makeAccessible(method);
                        return ReflectionUtils.invokeMethod(method, invocation.getThis(), arguments);
                    })
                    .onErrorMap(
                            UndeclaredThrowableException.class, UndeclaredThrowableException::getUndeclaredThrowable)
                    .flatMapMany(flow -> ReactorFlowKt.asFlux((Flow<?>) flow, element));
        }
        arguments[last] = new Continuation<Object>() {
            @Override
            public CoroutineContext getContext() {
                return context;
            }

            @Override
            public void resumeWith(Object result) {
                given.resumeWith(result);
            }
        };
        ((ProxyMethodInvocation) invocation).setArguments(arguments);
        return invocation.proceed();
    }
}
