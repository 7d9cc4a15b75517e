package dev.authz.boot.servlet.internal.filter;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.ReplayableForm;
import dev.authz.boot.settings.internal.Settings;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.Environment;

/** Gives our filters their places among the container's. */
public final class FilterRegistrations {
    static final String MAIN = "authzMainFilter";

    private static final int SPRING_SECURITY_DEFAULT_ORDER = -100;

    private FilterRegistrations() {}

    /** Behind Boot's filters that set the method, session and forwarded path, and before the application's. */
    static int order(Environment environment) {
        long security = springSecurityOrder(environment);
        return (int) Math.min(Integer.MAX_VALUE, Math.max(security, SPRING_SECURITY_DEFAULT_ORDER) + 10);
    }

    private static int springSecurityOrder(Environment environment) {
        return environment.getProperty("spring.security.filter.order", Integer.class, SPRING_SECURITY_DEFAULT_ORDER);
    }

    public static FilterRegistrationBean<Filter> main(ObjectProvider<FilterStages> stages, ApplicationContext context) {
        return registration(
                MAIN, order(context.getEnvironment()), () -> stages.getObject().all(context));
    }

    /** Just before Spring Security's filter, where there is one. */
    public static FilterRegistrationBean<Filter> front(
            ObjectProvider<FilterStages> stages, ApplicationContext context) {

        Supplier<List<FilterStage>> front = () -> stages.getObject().front(context);
        FilterRegistrationBean<Filter> registration = registration("authzFrontFilter", firstOrder(context), front);
        registration.setEnabled(context.containsBean(Bridge.FILTER_BEAN)
                && !context.getBean(Settings.class).observing());
        return registration;
    }

    /** Before all the application's filters. It only wraps a posted form. */
    static FilterRegistrationBean<Filter> forms(Settings settings) {
        FilterRegistrationBean<Filter> registration = new Foremost();
        registration.setFilter((request, response, chain) ->
                chain.doFilter(ReplayableForm.around((HttpServletRequest) request), response));
        registration.setName("authzFormFilter");
        registration.setEnabled(!settings.observing());
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
        return registration;
    }

    /** Comes even before another of the highest precedence. */
    private static final class Foremost extends FilterRegistrationBean<Filter> implements PriorityOrdered {}

    private static FilterRegistrationBean<Filter> registration(
            String name, int order, Supplier<List<FilterStage>> stages) {
        FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(new AuthzFilter(stages));
        registration.setName(name);
        registration.setOrder(order);
        registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
        return registration;
    }

    /** The order of the first of our filters that runs. */
    static int firstOrder(ApplicationContext context) {
        Environment environment = context.getEnvironment();
        return context.containsBean(Bridge.FILTER_BEAN)
                ? Math.max(springSecurityOrder(environment), Integer.MIN_VALUE + 2) - 1
                : order(environment);
    }
}
