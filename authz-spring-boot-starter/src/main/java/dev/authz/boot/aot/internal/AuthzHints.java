package dev.authz.boot.aot.internal;

import dev.authz.boot.method.internal.SecuredBeans;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.unpublished.internal.TaskDecorators;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.method.internal.SecuredType;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Says what authz loads as a resource or makes a proxy for, and what the application's expressions read by reflection. */
final class AuthzHints implements BeanFactoryInitializationAotProcessor {
    private static final Pattern BEAN = Pattern.compile("@'?([\\w.$-]+?)'?\\??\\.\\w");
    private static final Pattern TYPE = Pattern.compile("(?:\\bT\\(|\\bnew )\\s*([\\w.$]+)");
    private static final List<String> READ_BY_EXPRESSIONS = List.of(
            "dev.authz.core.expression.internal.ExpressionRoot",
            "dev.authz.core.identity.Authentication",
            "dev.authz.boot.servlet.Authz",
            "dev.authz.boot.servlet.internal.decision.LinkChecker",
            "dev.authz.boot.servlet.internal.decision.RuleRequest",
            "jakarta.servlet.http.HttpServletRequest",
            "jakarta.servlet.http.HttpSession",
            "jakarta.servlet.http.Cookie",
            "java.lang.String",
            "java.util.Collection",
            "java.util.List",
            "java.util.Map",
            "java.util.Optional",
            "org.springframework.security.core.userdetails.User",
            "org.springframework.security.oauth2.jwt.Jwt");
    private static final List<String> PROXIED = List.of(
            "jakarta.servlet.http.HttpServletRequest",
            "jakarta.servlet.http.HttpServletResponse",
            "jakarta.servlet.http.HttpSession",
            "org.springframework.web.servlet.function.RequestPredicates$Visitor");

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        return beans.getBeanNamesForType(SecuredBeans.class, true, false).length == 0
                ? null
                : (generation, code) -> register(generation.getRuntimeHints(), beans);
    }

    private static void register(RuntimeHints hints, ConfigurableListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        Stream.of("messages*.properties", "actuate/internal/console.*", "source/schema-*.sql")
                .forEach(files -> hints.resources().registerPattern("dev/authz/boot/" + files));
        hints.resources().registerResourceBundle("dev.authz.boot.messages");
        present(PROXIED.stream(), loader).forEach(type -> hints.proxies().registerJdkProxy(type));
        TaskDecorators.fields().forEach(hints.reflection()::registerField);
        present(READ_BY_EXPRESSIONS.stream(), loader).forEach(type -> readable(hints, type));
        Environment environment = beans.getBean(Environment.class);
        List<String> expressions = new ArrayList<>(beans.getBean(Settings.class).rules().stream()
                .flatMap(rule -> Stream.ofNullable(rule.access()))
                .map(Located::text)
                .toList());
        Binder.get(environment)
                .bind("authz.source.allowed-beans", String[].class)
                .ifBound(names -> Stream.of(names).forEach(name -> expressions.add("@" + name + ".any")));
        SecuredBeans secured = beans.getBean(SecuredBeans.class);
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.getMergedBeanDefinition(name).isAbstract() ? null : beans.getType(name, false);
            SecuredType annotated = type == null ? null : secured.enforcedOn(List.of(ClassUtils.getUserClass(type)));
            if (annotated != null) {
                readable(hints, annotated.type());
                hints.resources().registerType(annotated.type());
                Class<?>[] interfaces = ClassUtils.getAllInterfacesForClass(annotated.type());
                if (interfaces.length > 0 && Arrays.stream(interfaces).noneMatch(Class::isSealed)) {
                    hints.proxies().registerJdkProxy(AopProxyUtils.completeJdkProxyInterfaces(interfaces));
                }
                for (SecuredMethod method : annotated.methods()) {
                    expressions.add(method.annotations());
                    hints.reflection().registerMethod(method.method(), ExecutableMode.INVOKE);
                    values(hints, method.method());
                }
            }
        }
        String all = String.join("\n", expressions);
        Stream<Class<?>> named = BEAN.matcher(all)
                .results()
                .map(found -> found.group(1))
                .filter(beans::containsBean)
                .flatMap(name -> Stream.ofNullable(beans.getType(name, false)));
        Stream.concat(
                        named.map(ClassUtils::getUserClass),
                        present(TYPE.matcher(all).results().map(found -> found.group(1)), loader))
                .distinct()
                .forEach(type -> {
                    readable(hints, type);
                    Arrays.stream(type.getMethods())
                            .filter(method -> method.getDeclaringClass() != Object.class)
                            .forEach(method -> values(hints, method));
                });
    }

    private static Stream<Class<?>> present(Stream<String> names, @Nullable ClassLoader loader) {
        return names.filter(name -> ClassUtils.isPresent(name, loader))
                .map(name -> ClassUtils.resolveClassName(name, loader));
    }

    private static void readable(RuntimeHints hints, Class<?> type) {
        hints.reflection()
                .registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS, MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS);
        Arrays.stream(type.getFields()).forEach(hints.reflection()::registerField);
    }

    /** An expression reads the properties of arguments and results. */
    private static void values(RuntimeHints hints, Method method) {
        List<Type> types = new ArrayList<>(List.of(method.getGenericParameterTypes()));
        types.add(0, method.getGenericReturnType());
        new BindingReflectionHintsRegistrar().registerReflectionHints(hints.reflection(), types.toArray(Type[]::new));
    }
}
