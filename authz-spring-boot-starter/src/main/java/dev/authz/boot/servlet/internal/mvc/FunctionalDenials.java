package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.engine.internal.HeldObjects;
import dev.authz.core.intercept.AccessDeniedException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Field;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.HandlerFilterFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.ServerResponse;
import reactor.util.context.Context;

/**
 * Gets a denial past a functional route's catch-all {@code onError}, which would answer it as a 500 or even a 200. Only an
 * error handler that picks denials out may take it. A built route does not show its handlers, so they are looked up.
 */
final class FunctionalDenials implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof RouterFunction<?> router) {
            guard(router);
        }
        return bean;
    }

    @SuppressWarnings("unchecked")
    private static void guard(RouterFunction<?> router) {
        if (!router.getClass().getName().startsWith(RouterFunction.class.getPackageName())) {
            return;
        }
        Field field = ReflectionUtils.findField(router.getClass(), null, HandlerFilterFunction.class);
        for (Object part : HeldObjects.of(router)) {
            if (part instanceof RouterFunction<?> inner) {
                guard(inner);
            } else if (field != null && part instanceof HandlerFilterFunction<?, ?> filter) {
                ReflectionUtils.makeAccessible(field);
                ReflectionUtils.setField(
                        field, router, guarded((HandlerFilterFunction<ServerResponse, ServerResponse>) filter));
            }
        }
    }

    private static HandlerFilterFunction<ServerResponse, ServerResponse> guarded(
            HandlerFilterFunction<ServerResponse, ServerResponse> filter) {
        Map<HandlerFilterFunction<ServerResponse, ServerResponse>, Predicate<Throwable>> handlers =
                new LinkedHashMap<>();
        findErrorHandlers(filter, handlers);
        Throwable denial = new AccessDeniedException("A probe for error handlers");
        Throwable other = new RuntimeException(denial.getMessage());
        if (handlers.values().stream().noneMatch(takes -> takes(takes, denial) && takes(takes, other))) {
            return filter;
        }
        HandlerFilterFunction<ServerResponse, ServerResponse> guard = HandlerFilterFunction.ofErrorHandler(
                thrown -> DenialResolver.denialIn(thrown) != null,
                (thrown, request) -> new Rethrow(Objects.requireNonNull(DenialResolver.denialIn(thrown))));
        for (var handler : handlers.entrySet()) {
            if (takes(handler.getValue(), denial) && !takes(handler.getValue(), other)) {
                guard = guard.andThen(handler.getKey());
            }
        }
        return filter.andThen(guard);
    }

    private static boolean takes(Predicate<Throwable> predicate, Throwable probe) {
        try {
            return predicate.test(probe);
        } catch (RuntimeException e) {
            return false;
        }
    }

    @SuppressWarnings("unchecked")
    private static void findErrorHandlers(
            HandlerFilterFunction<ServerResponse, ServerResponse> filter,
            Map<HandlerFilterFunction<ServerResponse, ServerResponse>, Predicate<Throwable>> found) {
        if (filter.getClass().getNestHost() != HandlerFilterFunction.class) {
            return;
        }
        for (Object part : HeldObjects.of(filter)) {
            if (part instanceof HandlerFilterFunction<?, ?> inner) {
                findErrorHandlers((HandlerFilterFunction<ServerResponse, ServerResponse>) inner, found);
            } else if (part instanceof Predicate<?> predicate) {
                found.put(filter, (Predicate<Throwable>) predicate);
            }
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
