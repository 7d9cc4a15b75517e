package dev.authz.boot.servlet.internal.cors;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.core.text.internal.Text;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.support.WebApplicationContextUtils;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.cors.CorsProcessor;
import org.springframework.web.cors.DefaultCorsProcessor;
import org.springframework.web.filter.CorsFilter;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/** Applies the application's own CORS configuration to replies that never get as far as Spring MVC. */
public final class CorsHeaders {
    private static final Log log = LogFactory.getLog(CorsHeaders.class);

    private final Map<ServletContext, List<HandlerMapping>> mappings = new ConcurrentHashMap<>();
    private final Supplier<List<CorsConfigurationSource>> sources;
    private final CorsProcessor processor = new DefaultCorsProcessor() {
        @Override
        protected void rejectRequest(ServerHttpResponse response) {
            // The reply is ours to write.
        }
    };

    public CorsHeaders(ConfigurableListableBeanFactory beans) {
        this.sources = SingletonSupplier.of(() -> sourcesThatNothingApplies(beans));
    }

    /** A source that a filter or another bean applies holds only where they apply it, and they answer for it. */
    private static List<CorsConfigurationSource> sourcesThatNothingApplies(ConfigurableListableBeanFactory beans) {
        boolean hasFilter = beans.containsBean(Bridge.FILTER_BEAN)
                || beans.getBeanNamesForType(CorsFilter.class).length > 0
                || beans.getBeanProvider(FilterRegistrationBean.class).stream()
                        .anyMatch(registration -> registration.getFilter() instanceof CorsFilter);
        return hasFilter
                ? List.of()
                : beans.getBeansOfType(CorsConfigurationSource.class).entrySet().stream()
                        .filter(bean -> beans.getDependentBeans(bean.getKey()).length == 0)
                        .map(Map.Entry::getValue)
                        // Spring MVC's own source only repeats the mappings.
                        .filter(source -> !source.getClass().getName().endsWith(".HandlerMappingIntrospector"))
                        .sorted(AnnotationAwareOrderComparator.INSTANCE)
                        .toList();
    }

    /** Adds the CORS headers if the origin is allowed, and says whether it is. The reply stays open. */
    public boolean addHeaders(HttpServletRequest request, HttpServletResponse response) {
        if (request.getHeader("Origin") == null) {
            return false;
        }
        Object parsedBefore = request.getAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE);
        try {
            ServletRequestPathUtils.parseAndCache(request);
            CorsConfiguration configuration = configuration(request);
            return configuration != null
                    && processor.processRequest(configuration, request, new HttpServletResponseWrapper(response) {
                        @Override
                        public void flushBuffer() {}
                    });
        } catch (Exception e) {
            log.debug("No CORS configuration applies: " + Text.failure(e));
            return false;
        } finally {
            request.setAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE, parsedBefore);
        }
    }

    private @Nullable CorsConfiguration configuration(HttpServletRequest request) throws Exception {
        for (CorsConfigurationSource source : sources.get()) {
            CorsConfiguration configuration = source.getCorsConfiguration(request);
            if (configuration != null) {
                return configuration;
            }
        }
        // A separate management port has mappings of its own.
        List<HandlerMapping> served = mappings.computeIfAbsent(request.getServletContext(), CorsHeaders::mappingsOf);
        for (HandlerMapping mapping : served) {
            HandlerExecutionChain chain;
            try {
                chain = mapping.getHandler(request);
            } catch (ServletException wrongMethodOrMediaType) {
                return global(mapping, request);
            }
            if (chain != null) {
                for (HandlerInterceptor interceptor : chain.getInterceptorList()) {
                    if (interceptor instanceof CorsConfigurationSource source) {
                        return source.getCorsConfiguration(request);
                    }
                }
                return null;
            }
        }
        return served.stream()
                .map(mapping -> global(mapping, request))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static List<HandlerMapping> mappingsOf(ServletContext container) {
        ListableBeanFactory beans = WebApplicationContextUtils.getRequiredWebApplicationContext(container);
        return beans.getBeansOfType(HandlerMapping.class).values().stream()
                .sorted(AnnotationAwareOrderComparator.INSTANCE)
                .toList();
    }

    private static @Nullable CorsConfiguration global(HandlerMapping mapping, HttpServletRequest request) {
        CorsConfigurationSource source =
                mapping instanceof AbstractHandlerMapping standard ? standard.getCorsConfigurationSource() : null;
        return source == null ? null : source.getCorsConfiguration(request);
    }
}
