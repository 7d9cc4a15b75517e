package dev.authz.boot.security.internal;

import dev.authz.boot.unpublished.internal.Library;
import dev.authz.core.analysis.Finding;
import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.type.MethodMetadata;
import org.springframework.util.ClassUtils;

/**
 * Finds Spring Security's beans, and words findings about them. A type is given by its name beneath Spring Security's package,
 * since not every version or module has the type.
 */
public final class SecurityBeans {
    /** Spring Security 6.5 has no such beans. */
    public static final String FACTORY = "authorization.AuthorizationManagerFactory";

    static final String METHOD_HANDLER = "access.expression.method.MethodSecurityExpressionHandler";

    private static final ClassLoader LOADER = SecurityBeans.class.getClassLoader();

    private SecurityBeans() {}

    public static List<String> namesOf(ListableBeanFactory beans, String type) {
        return ClassUtils.isPresent(Library.SECURITY_PACKAGE + type, LOADER)
                ? List.of(beans.getBeanNamesForType(classOf(type), true, false))
                : List.of();
    }

    static Class<?> classOf(String type) {
        return ClassUtils.resolveClassName(Library.SECURITY_PACKAGE + type, LOADER);
    }

    /** The type argument that the bean is declared with for a generic type of its own. Object if it has none. */
    static Class<?> argumentOf(ConfigurableListableBeanFactory beans, String name, String type) {
        if (!beans.containsBeanDefinition(name)) {
            return Object.class;
        }
        ResolvableType declared = beans.getMergedBeanDefinition(name).getResolvableType();
        return declared.as(classOf(type)).getGeneric(0).toClass();
    }

    /** The bean's factory method with its class, or else nothing. */
    static String declarerOf(ConfigurableListableBeanFactory beans, String name) {
        BeanDefinition bean = beans.containsBeanDefinition(name) ? beans.getBeanDefinition(name) : null;
        MethodMetadata factory =
                bean instanceof AnnotatedBeanDefinition known ? known.getFactoryMethodMetadata() : null;
        return factory == null ? "" : factory.getDeclaringClassName() + "." + factory.getMethodName();
    }

    /** The names of the beans that neither Spring Security nor Boot declares, once for each of the types that they have. */
    static List<String> ofApplication(ConfigurableListableBeanFactory beans, List<String> types) {
        return types.stream()
                .flatMap(type -> namesOf(beans, type).stream())
                .filter(beans::containsBeanDefinition)
                .filter(name -> !declarerOf(beans, name).matches("org\\.springframework\\.(security|boot)\\..*"))
                .toList();
    }

    static Finding warning(String bean, String text, String message) {
        return new Finding(Finding.Severity.WARNING, "the bean " + bean, text, message);
    }

    static Finding error(String bean, String text, String message) {
        return new Finding(Finding.Severity.ERROR, "the bean " + bean, text, message);
    }
}
