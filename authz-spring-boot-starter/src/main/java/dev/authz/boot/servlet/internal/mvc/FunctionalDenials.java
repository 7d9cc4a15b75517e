package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.unpublished.internal.RouterFilters;
import dev.authz.core.intercept.AccessDeniedException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.HandlerFilterFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.ServerResponse;
import reactor.util.context.Context;

/**
 * Gets a denial past a functional route's catch-all {@code onError}, which would answer it as a 500 or even a 200. Only an
 * error handler that picks denials out may take it.
 */
final class FunctionalDenials implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof RouterFunction<?> router) {
            RouterFilters.replace(router, FunctionalDenials::guarded);
        }
        return bean;
    }

    private static HandlerFilterFunction<ServerResponse, ServerResponse> guarded(
            HandlerFilterFunction<ServerResponse, ServerResponse> filter, List<RouterFilters.OnError> handlers) {
        Throwable denial = new AccessDeniedException("A probe for error handlers");
        Throwable other = new RuntimeException(denial.getMessage());
        if (handlers.stream().noneMatch(handler -> takes(handler, denial) && takes(handler, other))) {
            return filter;
        }
        HandlerFilterFunction<ServerResponse, ServerResponse> guard = HandlerFilterFunction.ofErrorHandler(
                thrown -> DenialResolver.denialIn(thrown) != null,
                (thrown, request) -> new Rethrow(Objects.requireNonNull(DenialResolver.denialIn(thrown))));
        for (RouterFilters.OnError handler : handlers) {
            if (takes(handler, denial) && !takes(handler, other)) {
                guard = guard.andThen(handler.filter());
            }
        }
        return filter.andThen(guard);
    }

    private static boolean takes(RouterFilters.OnError handler, Throwable probe) {
        try {
            return handler.takes().test(probe);
        } catch (RuntimeException e) {
            return false;
        }
    }

    /** A response that no error handler can attach itself to, and that throws the denial when it is written. */
    private record Rethrow(AccessDeniedException denial) implements ServerResponse {
        @Override
        public HttpStatusCode statusCode() {
            return HttpStatus.FORBIDDEN;
        }

        @Override
        public HttpHeaders headers() {
            return new HttpHeaders();
        }

        @Override
        public MultiValueMap<String, Cookie> cookies() {
            return new LinkedMultiValueMap<>();
        }

        @Override
        public ModelAndView writeTo(HttpServletRequest request, HttpServletResponse response, Context context) {
            throw denial;
        }
    }
}
