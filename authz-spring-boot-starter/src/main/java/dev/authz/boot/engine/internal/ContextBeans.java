package dev.authz.boot.engine.internal;

import dev.authz.core.expression.internal.Beans;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.SingletonBeanRegistry;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** The application's beans, for {@code @name} in expressions. */
record ContextBeans(ApplicationContext context, List<String> packages) implements Beans {
    ContextBeans(ApplicationContext context) {
        this(context, AutoConfigurationPackages.has(context) ? AutoConfigurationPackages.get(context) : List.of());
    }

    @Override
    public Collection<String> names() {
        return List.of(context.getBeanDefinitionNames());
    }

    @Override
    public @Nullable Class<?> typeOf(String name) {
        if (!context.containsBean(name)) {
            return null;
        }
        Class<?> type = context.getType(name);
        return type == null ? Object.class : ClassUtils.getUserClass(type);
    }

    /** Boot's test slices leave their filter for component scanning among the beans. */
    @Override
    public String hintForMissing() {
        return context.containsBean("org.springframework.boot.test.autoconfigure.filter.TypeExcludeFilters")
                        || context.containsBean(
                                "org.springframework.boot.test.context.filter.annotation.TypeExcludeFilters")
                ? "\nA test slice loads only some beans. Supply this one with a @Bean method in a nested @TestConfiguration, or with a @MockitoBean(name = \"itsName\") field."
                : "";
    }

    @Override
    public Object get(String name) {
        return context.getBean(name);
    }

    @Override
    public @Nullable Object existing(String name) {
        return context.getAutowireCapableBeanFactory() instanceof SingletonBeanRegistry made
                        && made.containsSingleton(name)
                ? context.getBean(name)
                : null;
    }

    @Override
    public List<String> applicationPackages() {
        return packages;
    }
}
