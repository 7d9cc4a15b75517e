package dev.authz.boot.security.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.servlet.internal.filter.AuthzFilter;
import dev.authz.boot.servlet.internal.filter.FilterStages;
import dev.authz.boot.unpublished.internal.Library;
import dev.authz.boot.unpublished.internal.OlderRules;
import dev.authz.core.analysis.Finding;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.switchuser.SwitchUserFilter;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** Has the rules decided in each of Spring Security's chains, where its AuthorizationFilter stands or would stand. */
record ChainJoiner(
        ObjectProvider<FilterStages> stages, ObjectProvider<Bridge> bridge, Set<Finding> doubts, boolean observing)
        implements BeanPostProcessor {
    private static final String BUILDER = Library.SECURITY_PACKAGE + "config.annotation.web.builders.HttpSecurity";

    private Filter ours() {
        return AuthzFilter.inChain(() -> stages.getObject().inChain(), SingletonSupplier.of(bridge::getObject));
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (observing) {
            return bean;
        }
        if (bean.getClass().getName().equals(BUILDER)) {
            AtAuthorization.holdPlace(bean, ours());
        }
        if (!(bean instanceof SecurityFilterChain chain)) {
            return bean;
        }
        doubts.addAll(ChainPlaces.doubtsAbout(name, chain.getFilters()));
        Optional<Filter> placed = chain.getFilters().stream()
                .filter(AuthzFilter.class::isInstance)
                .findFirst();
        List<Filter> joined = withOurs(chain.getFilters(), placed.orElseGet(this::ours));
        if (joined.equals(chain.getFilters())) {
            return bean;
        }
        if (chain instanceof DefaultSecurityFilterChain standard) {
            return new DefaultSecurityFilterChain(standard.getRequestMatcher(), joined);
        }
        // A class of the application's keeps its type, and may give other filters at each call.
        ProxyFactory proxy = new ProxyFactory(bean);
        proxy.setProxyTargetClass(!Modifier.isFinal(bean.getClass().getModifiers())
                && Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(
                                bean.getClass(), ReflectionUtils.USER_DECLARED_METHODS))
                        .noneMatch(method -> Modifier.isFinal(method.getModifiers())));
        Filter ours = ours();
        proxy.addAdvice((MethodInterceptor)
                call -> call.getMethod().getName().equals("getFilters") && call.getArguments().length == 0
                        ? withOurs(chain.getFilters(), ours)
                        : call.proceed());
        return proxy.getProxy();
    }

    private static List<Filter> withOurs(List<Filter> filters, Filter ours) {
        List<Filter> joined = new ArrayList<>(filters);
        int first = joined.indexOf(Mark.AT_OLDER_RULES);
        int last = joined.indexOf(Mark.AFTER_OLDER_RULES);
        boolean older = first >= 0 && !joined.subList(first + 1, last).stream().allMatch(ChainPlaces::decides);
        joined.removeIf(Mark.class::isInstance);
        int held = older ? first : joined.indexOf(ours);
        joined.remove(ours);
        int place = ChainPlaces.ofRules(joined, held);
        // Wherever a SwitchUserFilter was put, it must not answer before the rules, nor they be asked before sign-in.
        List<Filter> switching = joined.subList(0, place).stream()
                .filter(SwitchUserFilter.class::isInstance)
                .toList();
        if (held >= 0 || place < joined.size() || !switching.isEmpty()) {
            joined.removeAll(switching);
            joined.addAll(place - switching.size(), switching);
            joined.add(place - switching.size(), ours);
        }
        return joined;
    }

    /** Between these two lie the filters that were placed after FilterSecurityInterceptor, which count on the rules too. */
    private enum Mark implements Filter {
        AT_OLDER_RULES,
        AFTER_OLDER_RULES;

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            chain.doFilter(request, response);
        }
    }

    /** Apart, since spring-security-config may be absent. */
    private static final class AtAuthorization extends AbstractHttpConfigurer<AtAuthorization, HttpSecurity> {
        private final Filter ours;

        AtAuthorization(Filter ours) {
            this.ours = ours;
        }

        /** Only the builder knows where the filters that were placed after AuthorizationFilter begin. */
        static void holdPlace(Object builder, Filter ours) {
            ((HttpSecurity) builder).with(new AtAuthorization(ours), Customizer.withDefaults());
        }

        @Override
        public void configure(HttpSecurity http) {
            http.addFilterAt(ours, AuthorizationFilter.class);
            ClassLoader loader = HttpSecurity.class.getClassLoader();
            if (ClassUtils.isPresent(OlderRules.FILTER, loader)) {
                Class<? extends Filter> type =
                        ClassUtils.resolveClassName(OlderRules.FILTER, loader).asSubclass(Filter.class);
                http.addFilterAt(Mark.AT_OLDER_RULES, type).addFilterAfter(Mark.AFTER_OLDER_RULES, type);
            }
        }
    }
}
