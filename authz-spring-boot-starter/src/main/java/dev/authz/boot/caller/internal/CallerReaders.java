package dev.authz.boot.caller.internal;

import dev.authz.boot.bridge.internal.Bridge;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.asm.ClassReader;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.io.support.ResourcePatternResolver;
import org.springframework.util.ClassUtils;

/**
 * Tells whether the application has code that needs the thread's caller. It reads the class of every bean, every class in
 * the application's packages, and every class that those name in turn, also in libraries. Where it cannot read, it answers yes.
 */
final class CallerReaders {
    /** Code that names one of these types or packages needs the caller, or Spring Security's context that travels with it. */
    private static final List<String> READERS = List.of(
            "dev/authz/core/identity/SecurityContextHolder",
            "dev/authz/core/method/",
            "dev/authz/boot/servlet/Authz",
            "jakarta/annotation/security/",
            "javax/annotation/security/",
            "org/springframework/security/");

    // A request answers it by the thread's caller, to follow run-as.
    private static final String ROLE_QUESTION = "isUserInRole";

    private static final String PASSWORD_ENCODERS = "org/springframework/security/crypto/";

    /** These read the caller only when the application's code tells them to, so their many classes need not be read. */
    private static final List<String> FRAMEWORKS = List.of("""
            java/ javax/ jakarta/ jdk/ sun/ kotlin/ kotlinx/ org/springframework/ reactor/ io/netty/ io/micrometer/
            com/fasterxml/ tools/jackson/ org/hibernate/ org/apache/catalina/ org/apache/coyote/ org/apache/tomcat/
            org/eclipse/jetty/ io/undertow/ dev/authz/core/""".split("\\s+"));

    // The class moved between Boot 3 and 4, and its bean is named after it.
    private static final List<String> ENTITY_SCANS = List.of(
            "org.springframework.boot.autoconfigure.domain.EntityScanPackages",
            "org.springframework.boot.persistence.autoconfigure.EntityScanPackages");

    private static final Pattern TYPE_IN_DESCRIPTOR = Pattern.compile("L([\\p{javaJavaIdentifierPart}/]++)[;<]");
    private static final int TEXT_CONSTANT = 1;
    private static final int CLASS_CONSTANT = 7;

    private final ConfigurableListableBeanFactory beans;
    private final List<String> ownPackages;
    private final Set<String> seen = new HashSet<>();

    CallerReaders(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.ownPackages = packagesOf(beans).stream()
                .map(name -> name.replace('.', '/') + "/")
                .toList();
    }

    /** The application's packages, as Boot knows them from SpringBootApplication and EntityScan. */
    private static List<String> packagesOf(ConfigurableListableBeanFactory beans) {
        List<String> packages = new ArrayList<>(
                AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of());
        for (String name : ENTITY_SCANS) {
            if (beans.containsBean(name)
                    && new BeanWrapperImpl(beans.getBean(name)).getPropertyValue("packageNames")
                            instanceof List<?> scanned) {
                scanned.forEach(each -> packages.add(each.toString()));
            }
        }
        return packages;
    }

    /** Makes no bean. After a no it may be asked again, and then reads only the classes that it has not seen. */
    boolean exist() {
        // Libraries read the context that a filter chain fills, as Spring Data does for a query's ?#{principal}.
        if (beans.containsBean(Bridge.FILTER_BEAN)) {
            return true;
        }
        try {
            for (Class<?> type : beanClasses()) {
                String name = type.getName().replace('.', '/');
                ClassLoader loader = type.getClassLoader();
                if (loader != null
                        && mayRead(name)
                        && seen.add(name)
                        && (loader.getResource(name + ".class") == null || leadsToReader(name, loader))) {
                    return true;
                }
            }
            return anyInOwnPackages();
        } catch (IOException | RuntimeException | LinkageError unreadable) {
            return true;
        }
    }

    /** A library may find a class that no bean names, such as an entity with its listener. */
    private boolean anyInOwnPackages() throws IOException {
        ClassLoader loader = Objects.requireNonNullElse(
                beans.getBeanClassLoader(), getClass().getClassLoader());
        for (String folder : ownPackages) {
            if (!seen.add(folder)) {
                continue;
            }
            ResourcePatternResolver files = new PathMatchingResourcePatternResolver(loader);
            for (Resource file : files.getResources("classpath*:" + folder + "**/*.class")) {
                String name = new ClassReader(file.getContentAsByteArray()).getClassName();
                if (mayRead(name) && seen.add(name) && leadsToReader(name, loader)) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<Class<?>> beanClasses() {
        List<Class<?>> types = new ArrayList<>();
        beans.getBeanNamesIterator().forEachRemaining(name -> {
            if (beans.containsBeanDefinition(name)
                    && beans.getMergedBeanDefinition(name) instanceof AbstractBeanDefinition definition) {
                if (definition.isAbstract()) {
                    return;
                }
                Optional.ofNullable(definition.getInstanceSupplier())
                        .ifPresent(supplier -> types.add(supplier.getClass()));
            }
            Optional.ofNullable(beans.getType(name, false)).ifPresent(types::add);
            Optional.ofNullable(beans.containsSingleton(name) ? beans.getSingleton(name) : null)
                    .ifPresent(bean -> types.add(AopProxyUtils.ultimateTargetClass(bean)));
        });
        // A proxy, a lambda and an array have no class file of their own.
        return types.stream()
                .<Class<?>>flatMap(type -> Proxy.isProxyClass(type) ? Stream.of(type.getInterfaces()) : Stream.of(type))
                .filter(type -> !type.isArray())
                .<Class<?>>map(type -> type.isHidden() ? type.getNestHost() : ClassUtils.getUserClass(type))
                .toList();
    }

    private boolean mayRead(String name) {
        boolean authz = name.startsWith("dev/authz/boot/") && name.contains("/internal/");
        return !authz
                && (startsWithAny(name, ownPackages) || !startsWithAny(name, FRAMEWORKS))
                && !READERS.contains(name);
    }

    private boolean leadsToReader(String start, ClassLoader loader) throws IOException {
        Deque<String> unread = new ArrayDeque<>(List.of(start));
        while (!unread.isEmpty()) {
            Set<String> names;
            try (InputStream file = loader.getResourceAsStream(unread.remove() + ".class")) {
                // A library may name the classes of another one that is absent.
                names = file == null ? Set.of() : namesIn(file.readAllBytes());
            }
            if (names.contains(ROLE_QUESTION)) {
                return true;
            }
            for (String name : names) {
                if (startsWithAny(name, READERS)
                        && !name.startsWith(PASSWORD_ENCODERS)
                        && loader.getResource(name + ".class") != null) {
                    return true;
                }
                if (mayRead(name) && seen.add(name)) {
                    unread.add(name);
                }
            }
        }
        return false;
    }

    /** The types that a class file names, and the one method that matters. */
    private static Set<String> namesIn(byte[] file) {
        Set<String> named = new HashSet<>();
        ClassReader constants = new ClassReader(file);
        char[] buffer = new char[constants.getMaxStringLength()];
        for (int i = 1; i < constants.getItemCount(); i++) {
            int offset = constants.getItem(i);
            int kind = offset == 0 ? 0 : constants.readByte(offset - 1);
            if (kind == CLASS_CONSTANT) {
                named.add(constants.readUTF8(offset, buffer));
            } else if (kind == TEXT_CONSTANT) {
                String text = new String(file, offset + 2, constants.readUnsignedShort(offset), StandardCharsets.UTF_8);
                if (text.equals(ROLE_QUESTION)) {
                    named.add(text);
                }
                // Annotations, fields and parameters name their types only in descriptors.
                TYPE_IN_DESCRIPTOR.matcher(text).results().forEach(type -> named.add(type.group(1)));
            }
        }
        return named;
    }

    private static boolean startsWithAny(String name, List<String> prefixes) {
        return prefixes.stream().anyMatch(name::startsWith);
    }
}
