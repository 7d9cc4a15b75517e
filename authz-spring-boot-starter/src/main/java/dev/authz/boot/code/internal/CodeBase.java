package dev.authz.boot.code.internal;

import dev.authz.core.text.internal.PackageRoots;
import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The code of the classes that count as the application's, each read when it is first asked for. Not for concurrent use. */
public final class CodeBase {
    private final Predicate<Class<?>> isOwn;
    private final @Nullable ClassLoader loader;
    private final Map<Class<?>, ClassCode> code = new HashMap<>();
    private final Map<String, Optional<Class<?>>> types = new HashMap<>();

    private final Map<Class<?>, List<Class<?>>> lines = new HashMap<>();

    public CodeBase(Predicate<Class<?>> isOwn, @Nullable ClassLoader loader) {
        this.isOwn = isOwn;
        this.loader = loader;
    }

    public boolean isOwn(Class<?> type) {
        return !PackageRoots.isPlatform(type) && isOwn.test(type);
    }

    /** Loads a class without initializing it. Null if it is absent. */
    public @Nullable Class<?> type(String name) {
        return types.computeIfAbsent(name, unused -> {
                    try {
                        return Optional.of(Class.forName(name, false, loader));
                    } catch (ClassNotFoundException | LinkageError absent) {
                        return Optional.empty();
                    }
                })
                .orElse(null);
    }

    public ClassCode of(Class<?> type) {
        return code.computeIfAbsent(type, ClassCode::of);
    }

    /** The application's classes and interfaces among a type and its supertypes, in the order in which a method is looked for. */
    public List<Class<?>> lineOf(Class<?> type) {
        return lines.computeIfAbsent(type, this::findLine);
    }

    private List<Class<?>> findLine(Class<?> type) {
        List<Class<?>> classes = Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .toList();
        Stream<Class<?>> interfaces = classes.stream()
                .flatMap(CodeBase::interfacesOf)
                .sorted(Comparator.comparingInt(
                        each -> -Supertypes.namesOf(each).size()));
        return Stream.concat(classes.stream(), interfaces)
                .distinct()
                .filter(each -> isOwn(each) && !each.isHidden() && !Proxy.isProxyClass(each))
                .toList();
    }

    private static Stream<Class<?>> interfacesOf(Class<?> type) {
        return Arrays.stream(type.getInterfaces()).flatMap(each -> Stream.concat(Stream.of(each), interfacesOf(each)));
    }

    /** The code that runs for a method of this type. Null where that is a library's, or there is none. */
    public @Nullable Body find(Class<?> type, String signature) {
        return lineOf(type).stream()
                .flatMap(each -> Stream.ofNullable(of(each).bodies().get(signature)))
                .findFirst()
                .orElse(null);
    }

    public Stream<Body> bodiesOf(Class<?> type) {
        return lineOf(type).stream().flatMap(each -> of(each).bodies().values().stream());
    }
}
