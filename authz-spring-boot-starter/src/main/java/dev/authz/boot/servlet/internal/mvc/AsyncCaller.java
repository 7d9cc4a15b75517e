package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.caller.internal.CapturedCaller;
import dev.authz.boot.caller.internal.ExternalSecurity;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;

/** Runs a controller's Callable for the request's caller, whichever executor Spring MVC uses. */
record AsyncCaller(@Nullable ExternalSecurity external) implements CallableProcessingInterceptor {
    private static final String CALLER = AsyncCaller.class.getName();

    private static final ThreadLocal<@Nullable Supplier<Authentication>> PREVIOUS = new ThreadLocal<>();

    @Override
    public <T> void beforeConcurrentHandling(NativeWebRequest request, Callable<T> task) {
        request.setAttribute(CALLER, CapturedCaller.leave(external), RequestAttributes.SCOPE_REQUEST);
    }

    @Override
    public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
        CapturedCaller captured = (CapturedCaller) request.getAttribute(CALLER, RequestAttributes.SCOPE_REQUEST);
        PREVIOUS.set(CallerScope.swap(captured == null ? null : captured.arrive()));
    }

    @Override
    public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object result) {
        CallerScope.swap(PREVIOUS.get());
        PREVIOUS.remove();
    }
}
