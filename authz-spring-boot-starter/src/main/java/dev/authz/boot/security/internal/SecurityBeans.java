package dev.authz.boot.security.internal;

import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.type.MethodMetadata;
import org.springframework.util.ClassUtils;

/** Finds Spring Security's beans by the names of their types, which not every version or module has. */
public final class SecurityBeans {
    private SecurityBeans() {}

    public static List<String> namesOf(ListableBeanFactory beans, String type) {
        ClassLoader loader = SecurityBeans.class.getClassLoader();
        return ClassUtils.isPresent(type, loader)
                ? List.of(beans.getBeanNamesForType(ClassUtils.resolveClassName(type, loader), true, false))
                : List.of();
    }

    /** Whether the object's class is Spring Security's, so that calling it runs none of the application's code. */
    public static boolean isSpringSecuritys(Object part) {
        return part.getClass().getName().startsWith("org.springframework.security.");
    }

    /** The type argument that the bean is declared with for a generic type of its own. Object if it has none. */
    static Class<?> argumentOf(ConfigurableListableBeanFactory beans, String name, String type) {
        return !beans.containsBeanDefinition(name)
                ? Object.class
                : beans.getMergedBeanDefinition(name)
                        .getResolvableType()
                        .as(ClassUtils.resolveClassName(type, SecurityBeans.class.getClassLoader()))
                        .getGeneric(0)
                        .toClass();
    }

    /** The bean's factory method with its class, or else nothing. */
    static String declarerOf(ConfigurableListableBeanFactory beans, String name) {
        MethodMetadata factory = (beans.containsBeanDefinition(name)
                        && beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition annotated)
                ? annotated.getFactoryMethodMetadata()
                : null;
        return factory == null ? "" : factory.getDeclaringClassName() + "." + factory.getMethodName();
    }
}
