package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.settings.Settings;
import jakarta.servlet.Filter;
import java.util.List;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;

/**
 * Stands just before Spring Security's filter. It refuses an ambiguous path before that reads it, and answers a denial
 * that was handed over for a request which none of its chains matches.
 */
public final class FrontFilter {
    private FrontFilter() {}

    public static FilterRegistrationBean<Filter> registration(ApplicationContext context) {
        int security = AuthzFilter.springSecurityOrder(context.getEnvironment());
        FilterRegistrationBean<Filter> registration =
                AuthzFilter.registration("authzFrontFilter", Math.max(security, Integer.MIN_VALUE + 1) - 1, () -> {
                    Stage leftovers = context.getBean(ExceptionTranslationFilter.class)::answerLeftovers;
                    return context.getBean(Settings.class).web().enabled()
                            ? List.of(
                                    new AmbiguousPathFilter(
                                            context.getBean(RequestPaths.class), context.getBean(Replies.class)),
                                    leftovers)
                            : List.of(leftovers);
                });
        registration.setEnabled(context.containsBean(AuthzFilter.SPRING_SECURITY_FILTER));
        return registration;
    }
}
