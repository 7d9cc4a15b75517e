package dev.authz.boot.servlet.internal.filter;

import dev.authz.boot.servlet.internal.request.FilterStage;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.web.filter.CorsFilter;
import org.springframework.web.filter.UrlHandlerFilter;

/**
 * Makes two of Spring's filters run before the rules wherever the application put them: UrlHandlerFilter, so that /x
 * and /x/ get one decision when they reach one handler, and CorsFilter, so that preflights and refusals get its answer.
 */
final class EarlyFilters implements BeanPostProcessor {
    private final int ourOrder;
    private final Set<Filter> registered = ConcurrentHashMap.newKeySet();

    EarlyFilters(int ourOrder) {
        this.ourOrder = ourOrder;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof FilterRegistrationBean<?> registration) {
            Filter filter = registration.getFilter();
            if (filter instanceof UrlHandlerFilter || filter instanceof CorsFilter) {
                registered.add(filter);
                registration.setOrder(Math.min(registration.getOrder(), ourOrder - 1));
            }
        }
        return bean;
    }

    /** Stages for the beans that have no registration to reorder. Each runs once a request, so later it does nothing. */
    List<FilterStage> unregistered(ApplicationContext context) {
        return Stream.<Class<? extends Filter>>of(UrlHandlerFilter.class, CorsFilter.class)
                .flatMap(type -> context.getBeansOfType(type).entrySet().stream())
                .filter(bean -> !registered.contains(bean.getValue()) && !isRestricted(context, bean.getKey()))
                .map(bean -> stage(bean.getValue()))
                .toList();
    }

    /** Running it for every request would widen it. The check at Spring MVC's door still covers what it rewrites. */
    private static boolean isRestricted(ApplicationContext context, String name) {
        org.springframework.boot.web.servlet.FilterRegistration annotation =
                context.findAnnotationOnBean(name, org.springframework.boot.web.servlet.FilterRegistration.class);
        return annotation != null
                && (!annotation.enabled()
                        || annotation.urlPatterns().length > 0
                        || annotation.servletNames().length > 0);
    }

    private static FilterStage stage(Filter filter) {
        return (request, response, next) -> {
            if (request.getDispatcherType() == DispatcherType.REQUEST) {
                filter.doFilter(
                        request,
                        response,
                        (passed, reply) -> next.proceed((HttpServletRequest) passed, (HttpServletResponse) reply));
            } else {
                next.proceed(request, response);
            }
        };
    }
}
