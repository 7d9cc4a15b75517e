package dev.authz.boot.security.internal;

import dev.authz.boot.servlet.internal.filter.AuthzFilter;
import dev.authz.boot.servlet.internal.filter.FilterStages;
import dev.authz.core.text.internal.Supertypes;
import jakarta.servlet.Filter;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.switchuser.SwitchUserFilter;
import org.springframework.util.ReflectionUtils;

/** Has the rules decided in each of Spring Security's chains, where its AuthorizationFilter stands or would stand. */
record ChainJoiner(ObjectProvider<FilterStages> stages) implements BeanPostProcessor {
    private static final String THEIRS = "org.springframework.security.";
    // These count on URL rules having passed, and answer by themselves.
    private static final Pattern GUARDED = Pattern.compile(
            ".*\\.(SwitchUserFilter|WebAuthnRegistrationFilter|DefaultWebAuthnRegistrationPageGeneratingFilter)|.*\\.oauth2\\.server\\.authorization\\..*EndpointFilter");

    private Filter ours() {
        return AuthzFilter.inChain(() -> stages.getObject().inChain());
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean.getClass().getName().equals(THEIRS + "config.annotation.web.builders.HttpSecurity")) {
            Builders.holdPlace(bean, ours());
        }
        if (!(bean instanceof SecurityFilterChain chain)) {
            return bean;
        }
        List<Filter> joined = joined(chain.getFilters());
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

    private List<Filter> joined(List<Filter> filters) {
        return withOurs(
                filters,
                filters.stream()
                        .filter(AuthzFilter.class::isInstance)
                        .findFirst()
                        .orElseGet(this::ours));
    }

    private static List<Filter> withOurs(List<Filter> filters, Filter ours) {
        List<Filter> others = new ArrayList<>(filters);
        int held = others.indexOf(ours);
        others.remove(ours);
        int place = placeIn(others, held);
        if (held >= 0 || place < others.size()) {
            others.add(place, ours);
        }
        return others;
    }

    /**
     * Just behind its own rules. Without those it is the place that the builder held, or in a chain that no builder made,
     * behind its own filters and its exception translation. At the very end, our ordinary filter does the same.
     */
    private static int placeIn(List<Filter> filters, int held) {
        int behindRules = lastOf(filters, ChainJoiner::decides) + 1;
        int place = behindRules > 0
                ? behindRules
                : held >= 0
                        ? held
                        : lastOf(filters, ExceptionTranslationFilter.class::isInstance) < 0
                                ? filters.size()
                                : lastOf(
                                                filters,
                                                filter -> filter.getClass()
                                                                .getName()
                                                                .startsWith(THEIRS)
                                                        && !isGuarded(filter))
                                        + 1;
        return IntStream.range(0, place)
                .filter(i -> Supertypes.include(filters.get(i).getClass(), SwitchUserFilter.class.getName()))
                .findFirst()
                .orElse(place);
    }

    private static int lastOf(List<Filter> filters, Predicate<Filter> test) {
        return IntStream.range(0, filters.size())
                .filter(i -> test.test(filters.get(i)))
                .max()
                .orElse(-1);
    }

    private static boolean isGuarded(Filter filter) {
        return Supertypes.namesOf(filter.getClass()).stream().anyMatch(GUARDED.asMatchPredicate());
    }

    /** Whether the filter holds URL rules of Spring Security's. */
    static boolean decides(Filter filter) {
        return filter instanceof AuthorizationFilter
                || Supertypes.include(filter.getClass(), THEIRS + "web.access.intercept.FilterSecurityInterceptor");
    }

    /** The filter that would answer before the rules in a chain that was not joined, since it is no bean. */
    static Optional<Filter> unguardedIn(SecurityFilterChain chain) {
        List<Filter> filters = chain.getFilters();
        return filters.stream().anyMatch(AuthzFilter.class::isInstance)
                ? Optional.empty()
                : filters.stream().skip(placeIn(filters, -1)).findFirst();
    }

    /** Apart, since spring-security-config may be absent. */
    private static final class Builders {
        /** Only the builder knows where the filters that were placed after AuthorizationFilter begin. */
        static void holdPlace(Object builder, Filter ours) {
            ((HttpSecurity) builder).with(new AtAuthorization(ours), Customizer.withDefaults());
        }
    }

    private static final class AtAuthorization extends AbstractHttpConfigurer<AtAuthorization, HttpSecurity> {
        private final Filter ours;

        AtAuthorization(Filter ours) {
            this.ours = ours;
        }

        @Override
        public void configure(HttpSecurity http) {
            http.addFilterAt(ours, AuthorizationFilter.class);
        }
    }
}
