package dev.authz.boot.security.internal;

import dev.authz.core.method.MethodCall;
import dev.authz.core.vote.Invocation;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.FactorAuthorizationDecision;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * The factors that Spring Security 7 adds to its own rules through a factory bean. Its own manager is asked, so that time
 * limits and conditions hold as they are.
 */
record RequiredFactors(
        Supplier<Optional<AuthorizationManager<Object>>> forUrls,
        Supplier<Optional<AuthorizationManager<Object>>> forMethods,
        Tokens tokens) {
    private static final String REQUEST = "web.access.intercept.RequestAuthorizationContext";

    /** Null where there is no factory bean. */
    static @Nullable RequiredFactors of(ListableBeanFactory beans, Tokens tokens) {
        if (SecurityBeans.namesOf(beans, SecurityBeans.FACTORY).isEmpty()) {
            return null;
        }
        return new RequiredFactors(
                SingletonSupplier.of(() -> Factories.manager(beans, SecurityBeans.classOf(REQUEST))),
                SingletonSupplier.of(() -> Factories.manager(beans, MethodInvocation.class)),
                tokens);
    }

    /** The denial of Spring Security's manager if the caller's sign-in is not enough, and otherwise null. */
    @Nullable
    AuthorizationResult lacking(Invocation invocation) {
        boolean method = invocation instanceof MethodCall;
        Object secured = Denials.securedObjectOf(invocation);
        return (method ? forMethods : forUrls)
                .get()
                .map(manager -> manager.authorize(
                        () -> tokens.signInOf(invocation.getCaller()), method ? secured : Factories.contextOf(secured)))
                .filter(result -> !result.isGranted())
                .orElse(null);
    }

    @Nullable
    String whyNotEnough(Invocation invocation) {
        AuthorizationResult lacking = lacking(invocation);
        return lacking == null
                ? null
                : "The voters granted, but the sign-in lacks what Spring Security requires: "
                        + Factories.describe(lacking);
    }

    /** Apart, so that these types are loaded only where they exist. */
    private static final class Factories {
        /** As in Spring Security, a factory for the kind of secured object comes before one for all. */
        @SuppressWarnings("unchecked")
        static Optional<AuthorizationManager<Object>> manager(ListableBeanFactory beans, Class<?> secured) {
            for (Class<?> type : List.of(secured, Object.class)) {
                ResolvableType wanted = ResolvableType.forClassWithGenerics(AuthorizationManagerFactory.class, type);
                Object factory = beans.getBeanProvider(wanted).getIfAvailable();
                if (factory != null) {
                    return Optional.of(((AuthorizationManagerFactory<Object>) factory).authenticated());
                }
            }
            return Optional.empty();
        }

        static Object contextOf(Object request) {
            return new RequestAuthorizationContext((HttpServletRequest) request);
        }

        static String describe(AuthorizationResult result) {
            return result instanceof FactorAuthorizationDecision factors
                    ? factors.getFactorErrors().stream()
                            .map(error -> error.getRequiredFactor().getAuthority()
                                    + (error.isExpired() ? " has expired" : " is missing"))
                            .collect(Collectors.joining(", "))
                    : result.toString();
        }
    }
}
