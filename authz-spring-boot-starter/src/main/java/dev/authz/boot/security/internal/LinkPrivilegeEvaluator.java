package dev.authz.boot.security.internal;

import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.boot.unpublished.internal.Library;
import jakarta.servlet.Filter;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** Answers {@code sec:authorize-url} by the rules in force, and by any rules of Spring Security's in the URL's chain. */
record LinkPrivilegeEvaluator(
        WebInvocationPrivilegeEvaluator original,
        Supplier<RequestSimulator> simulator,
        Supplier<Tokens> tokens,
        Supplier<List<FilterChainProxy>> proxies)
        implements WebInvocationPrivilegeEvaluator {
    /** Puts this in the place of Spring Security's bean. One of the application's own stays. */
    record Installer(ApplicationContext context, boolean observing) implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            if (observing
                    || !(bean instanceof WebInvocationPrivilegeEvaluator original)
                    || !Library.isSpringSecuritys(bean)) {
                return bean;
            }
            return new LinkPrivilegeEvaluator(
                    original,
                    SingletonSupplier.of(() -> context.getBean(RequestSimulator.class)),
                    SingletonSupplier.of(() -> context.getBean(Tokens.class)),
                    SingletonSupplier.of(() -> new Chains(context).proxies().toList()));
        }
    }

    @Override
    public boolean isAllowed(String uri, @Nullable Authentication token) {
        return isAllowed("", uri, null, token);
    }

    @Override
    public boolean isAllowed(String contextPath, String uri, @Nullable String method, @Nullable Authentication token) {
        var caller = token == null
                ? dev.authz.core.identity.Authentication.anonymous()
                : tokens.get().callerOf(token);

        String target = uri.replaceFirst("#.*", "");
        String asked = StringUtils.hasText(method) ? method : "GET";
        return simulator.get().decideLink(asked, target, caller).isGranted()
                && (!hasChainRules(target) || original.isAllowed(contextPath, target, method, token));
    }

    /** Spring Security's evaluator denies a URL whose chain has no rules, as soon as another chain has some. */
    private boolean hasChainRules(String target) {
        try {
            Stream<SecurityFilterChain> chains =
                    proxies.get().stream().flatMap(proxy -> proxy.getFilterChains().stream());
            return chains.anyMatch(chain -> hasRules(chain.getFilters()))
                    && proxies.get().stream().anyMatch(proxy -> hasRules(proxy.getFilters(target)));
        } catch (RuntimeException matcherNeedsARealRequest) {
            return true;
        }
    }

    private static boolean hasRules(@Nullable List<Filter> filters) {
        return filters != null && filters.stream().anyMatch(ChainPlaces::decides);
    }
}
