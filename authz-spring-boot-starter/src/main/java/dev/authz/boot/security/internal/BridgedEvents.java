package dev.authz.boot.security.internal;

import dev.authz.core.intercept.internal.DecisionObserver;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.web.WebInvocation;
import java.util.Optional;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.SpringAuthorizationEventPublisher;
import org.springframework.util.function.SingletonSupplier;

/**
 * Tells Spring Security's event publisher about our decisions, as its own checks would: all of them where the application
 * has such a bean, and otherwise the denials of URLs.
 */
final class BridgedEvents implements DecisionObserver {
    private static final ThreadLocal<@Nullable Decision> PUBLISHING = new ThreadLocal<>();

    private final Supplier<Optional<AuthorizationEventPublisher>> own;
    private final AuthorizationEventPublisher standard;
    private final Tokens tokens;
    private final SpringSecurityBridge bridge;

    BridgedEvents(ApplicationContext context, Tokens tokens, SpringSecurityBridge bridge) {
        this.own = SingletonSupplier.of(() -> Optional.ofNullable(
                context.getBeanProvider(AuthorizationEventPublisher.class).getIfUnique()));
        this.standard = new SpringAuthorizationEventPublisher(context);
        this.tokens = tokens;
        this.bridge = bridge;
    }

    @Override
    public void decided(Decision decision) {
        Invocation invocation = decision.getInvocation();
        AuthorizationEventPublisher publisher =
                own.get().orElse(!decision.isGranted() && invocation instanceof WebInvocation ? standard : null);
        // A listener may call secured methods, whose decisions would reach it again without end.
        if (publisher != null && PUBLISHING.get() == null) {
            PUBLISHING.set(decision);
            try {
                publisher.publishAuthorizationEvent(
                        () -> tokens.tokenOf(invocation.getCaller()),
                        Denials.securedObjectOf(invocation),
                        bridge.denials().resultOf(decision));
            } finally {
                PUBLISHING.remove();
            }
        }
    }

    /** Boot's audit listener would record each denial a second time, beside our own entry. */
    static final class OneAuditEntry implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            if (!bean.getClass().getName().matches("org\\.springframework\\.boot\\..*\\.AuthorizationAuditListener")) {
                return bean;
            }
            ProxyFactory proxy = new ProxyFactory(bean);
            proxy.setProxyTargetClass(true);
            proxy.addAdvice((MethodInterceptor) call ->
                    PUBLISHING.get() != null && call.getMethod().getName().equals("onApplicationEvent")
                            ? null
                            : call.proceed());
            return proxy.getProxy();
        }
    }
}
