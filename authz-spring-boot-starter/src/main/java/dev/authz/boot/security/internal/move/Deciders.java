package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.unpublished.internal.ManagerReading;
import dev.authz.boot.unpublished.internal.Managers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.Expression;
import org.springframework.security.access.expression.ExpressionUtils;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.FilterInvocation;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/** Asks what decides in one of Spring Security's mappings. Each method throws what that does. */
final class Deciders {
    private Deciders() {}

    /** An expression with the handler that gives it meaning. */
    record Written(Expression expression, SecurityExpressionHandler<Object> handler, boolean older) {
        Written with(String text) {
            return new Written(handler.getExpressionParser().parseExpression(text), handler, older);
        }

        EvaluationContext context(
                @Nullable Authentication token, HttpServletRequest request, Map<String, String> variables) {
            EvaluationContext context = older
                    ? handler.createEvaluationContext(
                            required(token), new FilterInvocation(request, untouchable(), (any, reply) -> {}))
                    : handler.createEvaluationContext(
                            () -> required(token), new RequestAuthorizationContext(request, variables));
            variables.forEach(context::setVariable);
            return context;
        }
    }

    @SuppressWarnings("unchecked")
    static Optional<Written> expressionOf(Object decider) {
        if (decider instanceof ChainRules.OlderExpression older) {
            return Optional.of(
                    new Written(older.expression(), (SecurityExpressionHandler<Object>) older.handler(), true));
        }
        return Managers.read(decider) instanceof ManagerReading.WebExpression web
                ? Optional.of(new Written(web.expression(), (SecurityExpressionHandler<Object>) web.handler(), false))
                : Optional.empty();
    }

    /** Takes null for the token of a caller who has not signed in, where a chain has none for them. */
    @SuppressWarnings("unchecked")
    static boolean grants(
            Object decider, @Nullable Authentication token, HttpServletRequest request, Map<String, String> variables) {
        Object asked = decider instanceof ChainRules.OlderExpression
                ? expressionOf(decider).orElseThrow()
                : decider;
        if (asked instanceof Written written) {
            return ExpressionUtils.evaluateAsBoolean(written.expression(), written.context(token, request, variables));
        }
        Object manager = asked instanceof ChainRules.Opaque opaque ? opaque.holder() : asked;
        if (!(manager instanceof AuthorizationManager)) {
            throw new IllegalStateException(
                    manager.getClass().getName() + " decides, and can be asked only by a real request");
        }
        AuthorizationResult result = ((AuthorizationManager<Object>) manager)
                .authorize(
                        () -> required(token),
                        asked instanceof ChainRules.Opaque
                                ? request
                                : new RequestAuthorizationContext(request, variables));
        // Its filter lets a request pass on which the manager abstains.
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
