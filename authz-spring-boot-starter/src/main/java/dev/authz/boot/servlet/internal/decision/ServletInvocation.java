package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.route.internal.RoutedRequest;
import dev.authz.boot.servlet.FilterInvocation;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.RequestView;
import dev.authz.core.identity.Authentication;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.vote.Invocation;
import dev.authz.core.web.WebInvocation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.security.Principal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A servlet request and the path that is being decided for it. */
public final class ServletInvocation
        implements FilterInvocation, Policy.Respellable, RoutedRequest, RequestView.Source, Engine.Repeatable {
    private final HttpServletRequest request;
    private final String method;
    private final String path;
    private final Supplier<Authentication> source;
    private final @Nullable Object handler;
    private @Nullable Authentication caller;

    public ServletInvocation(HttpServletRequest request, String path, Supplier<Authentication> source) {
        this(request, path, source, null);
    }

    ServletInvocation(
            HttpServletRequest request, String path, Supplier<Authentication> source, @Nullable Object handler) {
        this.handler = handler;
        this.request = request;
        this.method = request.getMethod();
        this.path = path;
        this.source = source;
    }

    @Override
    public HttpServletRequest getRequest() {
        return request;
    }

    @Override
    public String getMethod() {
        return method;
    }

    @Override
    public String getPath() {
        return path;
    }

    @Override
    public @Nullable String getRemoteAddress() {
        return request.getRemoteAddr();
    }

    @Override
    public Authentication getCaller() {
        if (caller == null) {
            caller = source.get();
        }
        return caller;
    }

    @Override
    public WebInvocation at(String other) {
        return new ServletInvocation(request, other, this::getCaller, handler);
    }

    @Override
    public HttpServletRequest readable() {
        return new RuleRequest(request);
    }

    @Override
    public @Nullable Object handler() {
        return handler;
    }

    @Override
    public boolean isImagined() {
        return request.getAttribute(ImaginedRequest.MARK) != null;
    }

    @Override
    public RequestView view() {
        return new RuleRequest(request);
    }

    @Override
    public Invocation anonymously() {
        HttpServletRequest nobodys = new HttpServletRequestWrapper(request) {
            @Override
            public @Nullable Principal getUserPrincipal() {
                return null;
            }

            @Override
            public @Nullable String getRemoteUser() {
                return null;
            }

            @Override
            public boolean isUserInRole(String role) {
                return false;
            }
        };
        return new ServletInvocation(nobodys, path, Authentication::anonymous);
    }
}
