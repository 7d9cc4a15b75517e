package dev.authz.boot.route.internal;

import java.lang.reflect.Method;

/** The method of a bean that handles a route. */
public interface ControllerMethod {
    Class<?> beanType();

    Method method();
}
