package dev.authz.boot.servlet.internal.mvc;

import dev.authz.core.identity.internal.CapturedCaller;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;

/** Runs a controller's Callable for the request's caller, whichever executor Spring MVC uses. */
final class AsyncCaller implements CallableProcessingInterceptor {
    private static final String CALLER = AsyncCaller.class.getName();
    private static final ThreadLocal<CapturedCaller.@Nullable Exit> EXIT = new ThreadLocal<>();

    @Override
    public <T> void beforeConcurrentHandling(NativeWebRequest request, Callable<T> task) {
        request.setAttribute(CALLER, CapturedCaller.capture(), RequestAttributes.SCOPE_REQUEST);
    }

    @Override
    public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
        Object captured = request.getAttribute(CALLER, RequestAttributes.SCOPE_REQUEST);
        EXIT.set((captured instanceof CapturedCaller caller ? caller : CapturedCaller.of(null)).enter());
    }

    @Override
    public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object result) {
        Objects.requireNonNull(EXIT.get()).close();
        EXIT.remove();
    }
}
