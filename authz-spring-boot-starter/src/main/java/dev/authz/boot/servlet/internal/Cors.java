package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.routes.Routes;
import dev.authz.core.internal.Text;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.cors.CorsProcessor;
import org.springframework.web.cors.DefaultCorsProcessor;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/** Applies the application's own CORS configuration to replies that never get as far as Spring MVC. */
public final class Cors {
    private static final Log log = LogFactory.getLog(Cors.class);

    private final Supplier<List<HandlerMapping>> mappings;
    private final Supplier<List<CorsConfigurationSource>> sources;
    private final CorsProcessor processor = new DefaultCorsProcessor() {
        @Override
        protected void rejectRequest(org.springframework.http.server.ServerHttpResponse response) {
            // The reply is ours to write.
        }
    };

    Cors(Routes routes, ObjectProvider<CorsConfigurationSource> sources) {
        this.mappings = SingletonSupplier.of(routes::handlerMappings);
        // Spring MVC's own source only repeats the mappings.
        this.sources = SingletonSupplier.of(() -> sources.orderedStream()
                .filter(source -> !source.getClass().getName().endsWith(".HandlerMappingIntrospector"))
                .toList());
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
        for (HandlerMapping mapping : mappings.get()) {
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
        return mappings.get().stream()
                .map(mapping -> global(mapping, request))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable CorsConfiguration global(HandlerMapping mapping, HttpServletRequest request) {
        CorsConfigurationSource source =
                mapping instanceof AbstractHandlerMapping standard ? standard.getCorsConfigurationSource() : null;
        return source == null ? null : source.getCorsConfiguration(request);
    }
}
