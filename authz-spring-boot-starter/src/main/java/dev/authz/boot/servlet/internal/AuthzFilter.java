package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.settings.Settings;
import dev.authz.core.identity.RoleHierarchy;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** The one servlet filter, which runs the stages in order on every kind of dispatch. */
public final class AuthzFilter implements Filter {
    public static final String SPRING_SECURITY_FILTER = "springSecurityFilterChain";

    private static final int SPRING_SECURITY_DEFAULT_ORDER = -100;
    private static final String DONE = AuthzFilter.class.getName();

    // Filters are made while the container starts, which is too early to make the application's voters.
    private final Supplier<Stage[]> stages;

    private AuthzFilter(Supplier<List<Stage>> stages) {
        this.stages = SingletonSupplier.of(() -> stages.get().toArray(Stage[]::new));
    }

    /** Behind Boot's filters that set the method, session and forwarded path, and before the application's. */
    public static int order(Environment environment) {
        long security = springSecurityOrder(environment);
        return (int) Math.min(Integer.MAX_VALUE, Math.max(security, SPRING_SECURITY_DEFAULT_ORDER) + 10);
    }

    static int springSecurityOrder(Environment environment) {
        return environment.getProperty("spring.security.filter.order", Integer.class, SPRING_SECURITY_DEFAULT_ORDER);
    }

    public static FilterRegistrationBean<Filter> registration(ApplicationContext context) {
        return registration("authzFilter", order(context.getEnvironment()), () -> stages(context));
    }

    /** The same stages, to stand inside a chain of Spring Security's. The usual filter then lets that dispatch pass. */
    public static Filter inChain(ApplicationContext context) {
        Stage mark = (request, response, next) -> {
            request.setAttribute(DONE, dispatchOf(request));
            try {
                next.proceed(request, response);
            } finally {
                request.removeAttribute(DONE);
            }
        };
        return new AuthzFilter(
                () -> Stream.concat(stages(context).stream(), Stream.of(mark)).toList());
    }

    private static List<Object> dispatchOf(HttpServletRequest request) {
        return Arrays.asList(
                request.getDispatcherType(),
                request.getMethod(),
                request.getRequestURI(),
                request.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI));
    }

    static FilterRegistrationBean<Filter> registration(String name, int order, Supplier<List<Stage>> stages) {
        FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(new AuthzFilter(stages));
        registration.setName(name);
        registration.setOrder(order);
        registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
        return registration;
    }

    private static List<Stage> stages(ApplicationContext context) {
        Replies replies = context.getBean(Replies.class);
        List<Stage> stages = new ArrayList<>();
        if (context.getBean(Settings.class).web().enabled()) {
            stages.add(new AmbiguousPathFilter(context.getBean(RequestPaths.class), replies));
            stages.addAll(context.getBean(EarlyFilters.class).unregistered(context));
            stages.add(new PreflightFilter(context.getBean(Cors.class), replies));
        }
        stages.add(new CallerFilter(context.getBean(Identities.class), context.getBean(RoleHierarchy.class)));
        stages.add(context.getBean(ExceptionTranslationFilter.class));
        stages.addAll(context.getBean(SignIn.class).stages());
        stages.add(context.getBean(FilterSecurityInterceptor.class));
        return stages;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        Object done = http.getAttribute(DONE);
        if (done != null && done.equals(dispatchOf(http))) {
            http.removeAttribute(DONE);
            chain.doFilter(request, response);
        } else {
            new Run(stages.get(), chain).proceed(http, (HttpServletResponse) response);
        }
    }

    private static final class Run implements Stage.Next {
        private final Stage[] stages;
        private final FilterChain chain;
        private int position;

        Run(Stage[] stages, FilterChain chain) {
            this.stages = stages;
            this.chain = chain;
        }

        @Override
        public void proceed(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            if (position < stages.length) {
                stages[position++].handle(request, response, this);
            } else {
                chain.doFilter(request, response);
            }
        }
    }
}
