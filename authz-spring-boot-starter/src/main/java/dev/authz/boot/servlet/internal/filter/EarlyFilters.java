package dev.authz.boot.servlet.internal.filter;

import dev.authz.boot.servlet.internal.request.FilterStage;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.web.servlet.FilterRegistration;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.web.filter.CorsFilter;
import org.springframework.web.filter.UrlHandlerFilter;

/**
 * Makes two of Spring's filters run before the rules, and before Spring Security, wherever the application put them:
 * UrlHandlerFilter, so that /x and /x/ get one decision when they reach one handler, and CorsFilter, so that
 * preflights and refusals get its answer.
 */
final class EarlyFilters implements BeanPostProcessor {
    private final int latestOrder;
    private final Set<Filter> registered = ConcurrentHashMap.newKeySet();

    EarlyFilters(int latestOrder) {
        this.latestOrder = latestOrder;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof FilterRegistrationBean<?> registration) {
            Filter filter = registration.getFilter();
            if (filter instanceof UrlHandlerFilter || filter instanceof CorsFilter) {
                registered.add(filter);
                registration.setOrder(Math.min(registration.getOrder(), latestOrder));
            }
        }
        return bean;
    }

    /** Stages for the beans that have no registration to reorder. Each runs once a request, so later it does nothing. */
    List<FilterStage> unregistered(ApplicationContext context) {
        return Stream.<Class<? extends Filter>>of(UrlHandlerFilter.class, CorsFilter.class)
                .flatMap(type -> context.getBeansOfType(type).entrySet().stream())
                .filter(bean -> !registered.contains(bean.getValue()))
                .map(bean ->
                        stage(bean.getValue(), context.findAnnotationOnBean(bean.getKey(), FilterRegistration.class)))
                .toList();
    }

    /** Running it for other requests than its annotation says would widen it. */
    private static boolean applies(@Nullable FilterRegistration mapping, HttpServletRequest request) {
        if (mapping == null) {
            return true;
        }
        String path = request.getServletPath() + Objects.toString(request.getPathInfo(), "");
        boolean everywhere = mapping.urlPatterns().length + mapping.servletNames().length == 0;
        return mapping.enabled()
                && (everywhere
                        || List.of(mapping.servletNames())
                                .contains(request.getHttpServletMapping().getServletName())
                        || Arrays.stream(mapping.urlPatterns()).anyMatch(pattern -> matches(pattern, path)));
    }

    private static boolean matches(String servletPattern, String path) {
        if (servletPattern.endsWith("/*")) {
            return (path + "/").startsWith(servletPattern.substring(0, servletPattern.length() - 1));
        }
        return servletPattern.startsWith("*.")
                ? path.endsWith(servletPattern.substring(1))
                : path.equals(servletPattern);
    }

    private static FilterStage stage(Filter filter, @Nullable FilterRegistration mapping) {
        return (request, response, next) -> {
            if (request.getDispatcherType() == DispatcherType.REQUEST && applies(mapping, request)) {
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
