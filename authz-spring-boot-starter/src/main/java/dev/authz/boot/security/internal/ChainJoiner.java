package dev.authz.boot.security.internal;

import dev.authz.boot.servlet.internal.filter.AuthzFilter;
import dev.authz.boot.servlet.internal.filter.FilterStages;
import jakarta.servlet.Filter;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.switchuser.SwitchUserFilter;

/**
 * Decides inside a chain whose last filters count on URL rules having passed. They answer by themselves, so behind the
 * chain would be too late.
 */
record ChainJoiner(ObjectProvider<FilterStages> stages, ApplicationContext context) implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!(bean instanceof DefaultSecurityFilterChain chain)) {
            return bean;
        }
        List<Filter> filters = new ArrayList<>(chain.getFilters());
        for (int i = 0; i < filters.size(); i++) {
            if (filters.get(i) instanceof SwitchUserFilter
                    || (i > 0 && filters.get(i - 1) instanceof AuthorizationFilter)) {
                filters.add(i, AuthzFilter.inChain(() -> stages.getObject().all(context)));
                return new DefaultSecurityFilterChain(chain.getRequestMatcher(), filters);
            }
        }
        return bean;
    }
}
