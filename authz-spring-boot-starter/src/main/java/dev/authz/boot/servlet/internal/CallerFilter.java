package dev.authz.boot.servlet.internal;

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
record CallerFilter(Identities identities, RoleHierarchy hierarchy) implements Stage {
    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        DispatcherType type = request.getDispatcherType();
        if ((type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE)
                && WebUtils.getNativeRequest(request, CallerRequest.class) != null) {
            next.proceed(request, response);
            return;
        }
        Exchange exchange = Exchange.of(request, identities);
        PrivateResponse reply = new PrivateResponse(response);
        boolean nested = CallerScope.current() == exchange;
        exchange.open(request, reply);
        Supplier<Authentication> previous = CallerScope.swap(exchange);
        try {
            next.proceed(new CallerRequest(request, exchange, hierarchy), reply);
        } finally {
            CallerScope.swap(previous);
            if (!nested) {
                exchange.close(request.isAsyncStarted());
            }
        }
    }
}
