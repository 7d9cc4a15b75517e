package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.servlet.internal.reply.PrivateResponse;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.CallerScope;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Supplier;
import org.springframework.web.util.WebUtils;

/** Makes the request's caller the thread's for the length of a dispatch, without yet finding out who it is. */
public record CallerFilter(CallerResolvers resolvers, RoleHierarchy hierarchy) implements FilterStage {
    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        DispatcherType type = request.getDispatcherType();
        CallerRequest earlier = type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE
                ? WebUtils.getNativeRequest(request, CallerRequest.class)
                : null;
        if (earlier != null) {
            next.proceed(earlier.reenter(ReplayableForm.around(request)), response);
            return;
        }
        RequestState state = RequestState.of(request, resolvers);
        PrivateResponse reply = new PrivateResponse(response);
        RequestCaller caller = state.caller();
        boolean nested = caller.isDispatching();
        state.dispatches().note(request, nested);
        if (nested) {
            caller.beginNestedDispatch(request);
        } else {
            boolean asyncOrError = type == DispatcherType.ASYNC
                    || type == DispatcherType.ERROR
                    || state.dispatches().isErrorDispatch(request);
            caller.beginDispatch(request, asyncOrError);
        }
        state.caching().applyTo(reply);
        Supplier<Authentication> previous = CallerScope.swap(caller);
        try {
            next.proceed(new CallerRequest(ReplayableForm.around(request), reply, state, hierarchy), reply);
        } finally {
            CallerScope.swap(previous);
            if (!nested) {
                caller.endDispatch();
                if (!request.isAsyncStarted()) {
                    state.end();
                }
            }
        }
    }
}
