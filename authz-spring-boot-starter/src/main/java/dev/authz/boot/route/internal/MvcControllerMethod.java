package dev.authz.boot.route.internal;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.web.method.HandlerMethod;

/** A controller method as Spring MVC has registered it. */
public record MvcControllerMethod(HandlerMethod handler) implements ControllerMethod {
    /** Null if no controller method of Spring MVC handles the route. */
    public static @Nullable HandlerMethod handlerOf(Route route) {
        return route.controller() instanceof MvcControllerMethod mvc ? mvc.handler() : null;
    }

    @Override
    public Class<?> beanType() {
        return handler.getBeanType();
    }

    @Override
    public Method method() {
        return handler.getMethod();
    }
}
