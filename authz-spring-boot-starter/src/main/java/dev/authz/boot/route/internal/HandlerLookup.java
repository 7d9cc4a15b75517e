package dev.authz.boot.route.internal;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/** Asks Spring MVC which handler it will give a request to, and leaves the request as it was. */
public final class HandlerLookup {
    /** A handler, with the pattern of its mapping that matched. */
    public record Picked(Object handler, String pattern) {
        Picked(Object handler, HttpServletRequest mapped) {
            this(handler, Objects.toString(mapped.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE), ""));
        }
    }

    private final MvcRoutes routes;
    private final List<HandlerMapping> mappings;

    public HandlerLookup(MvcRoutes routes) {
        this.routes = routes;
        this.mappings = routes.handlerMappings();
    }

    /** Null if no handler takes the request, as when its method, a parameter or a media type does not fit. */
    public @Nullable Picked of(RoutedRequest request) {
        Object known = request.handler();
        return known != null
                ? new Picked(known, request.readable())
                : routes.goesToMvc(request.readable()) ? ask(request.readable(), request.isImagined()) : null;
    }

    /** An imagined request is taken to have a body of a type that the handler wants. */
    private @Nullable Picked ask(HttpServletRequest request, boolean anyType) {
        HttpServletRequest apart = new RequestWithOwnAttributes(request);
        ServletRequestPathUtils.parseAndCache(apart);
        try {
            for (HandlerMapping mapping : mappings) {
                HandlerExecutionChain found = mapping.getHandler(apart);
                if (found != null) {
                    return new Picked(found.getHandler(), apart);
                }
            }
            return null;
        } catch (HttpMediaTypeNotSupportedException e) {
            return anyType && !e.getSupportedMediaTypes().isEmpty()
                    ? ask(typed(request, e.getSupportedMediaTypes().get(0)), false)
                    : null;
        } catch (Exception e) {
            if (e instanceof ErrorResponse) {
                return null;
            }
            throw new IllegalStateException("Spring MVC cannot tell which handler takes the request", e);
        }
    }

    private static HttpServletRequest typed(HttpServletRequest request, MediaType type) {
        return new HttpServletRequestWrapper(request) {
            @Override
            public String getContentType() {
                return type.toString();
            }
        };
    }
}
