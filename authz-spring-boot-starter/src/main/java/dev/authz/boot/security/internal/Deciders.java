package dev.authz.boot.security.internal;

import dev.authz.boot.unpublished.internal.Managers.WebExpression;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Proxy;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.EvaluationContext;
import org.springframework.security.access.expression.ExpressionUtils;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.FilterInvocation;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/** Asks what decides in one of Spring Security's mappings. Each method throws what the decider throws. */
public final class Deciders {
    private Deciders() {}

    /** A manager for whole requests, or a filter, in which no rules can be seen. */
    record Opaque(Object holder) {}

    @SuppressWarnings("unchecked")
    public static EvaluationContext contextFor(
            WebExpression written,
            @Nullable Authentication token,
            HttpServletRequest request,
            Map<String, String> variables) {
        var handler = (SecurityExpressionHandler<Object>) written.handler();
        EvaluationContext context = written.older()
                ? handler.createEvaluationContext(
                        required(token), new FilterInvocation(request, untouchable(), (any, reply) -> {}))
                : handler.createEvaluationContext(
                        () -> required(token), new RequestAuthorizationContext(request, variables));
        variables.forEach(context::setVariable);
        return context;
    }

    /** The object of Spring Security's or the application's that a decider stands for. */
    public static Object unwrapped(Object decider) {
        return decider instanceof Opaque opaque ? opaque.holder() : decider;
    }

    /** Takes null for the token of a caller who has not signed in, where a chain has none for them. */
    @SuppressWarnings("unchecked")
    public static boolean grants(
            Object decider, @Nullable Authentication token, HttpServletRequest request, Map<String, String> variables) {
        if (decider instanceof WebExpression written) {
            EvaluationContext context = contextFor(written, token, request, variables);
            return ExpressionUtils.evaluateAsBoolean(written.expression(), context);
        }
        Object manager = unwrapped(decider);
        if (!(manager instanceof AuthorizationManager)) {
            throw new IllegalStateException(
                    manager.getClass().getName() + " decides, and can be asked only by a real request");
        }
        Object secured = decider instanceof Opaque ? request : new RequestAuthorizationContext(request, variables);
        AuthorizationResult result = ((AuthorizationManager<Object>) manager).authorize(() -> required(token), secured);
        // Spring Security's filter lets a request pass on which the manager abstains.
        return result == null || result.isGranted();
    }

    private static Authentication required(@Nullable Authentication token) {
        if (token == null) {
            throw new AuthenticationCredentialsNotFoundException("The chain has no anonymous caller");
        }
        return token;
    }

    private static HttpServletResponse untouchable() {
        return (HttpServletResponse) Proxy.newProxyInstance(
                HttpServletResponse.class.getClassLoader(),
                new Class<?>[] {HttpServletResponse.class},
                (proxy, method, arguments) -> {
                    throw new IllegalStateException("There is no response");
                });
    }
}
