package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.internal.Faults;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Which annotations govern each method of one bean class, and which of them could never be enforced. */
public final class SecuredType {
    private final AnnotationReader reader;
    private final Class<?> type;
    private final Overrides overrides;
    private final Map<Overrides.Signature, SecuredMethod> methods = new LinkedHashMap<>();
    private final Faults faults = new Faults();

    private SecuredType(AnnotationReader reader, List<Class<?>> roots, Set<Class<?>> types) {
        this.reader = reader;
        this.type = roots.get(0);
        this.overrides = new Overrides(types, roots);
        List<Declaration> onTypes =
                types.stream().flatMap(each -> reader.read(each, null).stream()).toList();
        overrides.groups().forEach((key, group) -> {
            List<Declaration> governing = governing(group, onTypes);
            if (!governing.isEmpty()) {
                methods.put(key, new SecuredMethod(type, group.get(0), governing));
            }
        });
        types.forEach(this::refuseHiddenMethods);
    }

    /**
     * Reads a bean's class, or returns null if it has no security annotation.
     *
     * @param roots the class, and then any interfaces that its proxy adds
     */
    public static @Nullable SecuredType of(AnnotationReader reader, List<Class<?>> roots) {
        Set<Class<?>> types = new LinkedHashSet<>();
        for (Class<?> each = roots.get(0); each != null && each != Object.class; each = each.getSuperclass()) {
            if (!Proxy.isProxyClass(each)) {
                types.add(each);
            }
        }
        roots.forEach(root -> addInterfaces(root, types));
        return types.stream().anyMatch(reader::isAnnotated) ? new SecuredType(reader, roots, types) : null;
    }

    private static void addInterfaces(@Nullable Class<?> type, Set<Class<?>> types) {
        if (type != null) {
            if (type.isInterface()) {
                types.add(type);
            }
            Arrays.stream(type.getInterfaces()).forEach(parent -> addInterfaces(parent, types));
            addInterfaces(type.getSuperclass(), types);
        }
    }

    private List<Declaration> governing(List<Method> group, List<Declaration> onTypes) {
        List<Declaration> onMethods = group.stream()
                .flatMap(method -> reader.read(method.getDeclaringClass(), method).stream())
                .toList();
        List<Declaration> governing = new ArrayList<>();
        for (Family family : Family.values()) {
            List<Declaration> found = nearest(onMethods, family);
            if (found.isEmpty() && !ReflectionUtils.isObjectMethod(group.get(0))) {
                found = nearest(onTypes, family);
                // Two annotated interfaces may each speak for their own methods.
                List<Declaration> owning = found.stream()
                        .filter(declaration -> group.stream()
                                .anyMatch(method -> method.getDeclaringClass().isAssignableFrom(declaration.owner())))
                        .toList();
                found = owning.isEmpty() ? found : owning;
            }
            if (family == Family.UNSUPPORTED) {
                found.forEach(
                        declaration -> faults.add(
                                declaration.place(),
                                declaration.text(),
                                "authz cannot honour this annotation of Spring Security's. Filter in the method or in an AfterInvocationProvider, or turn on @EnableMethodSecurity."));
            } else if (!found.isEmpty()) {
                refuseConflict(group.get(0), found);
                governing.add(found.get(0));
            }
        }
        return governing;
    }

    /** Those of a family that no subtype overrides. */
    private static List<Declaration> nearest(List<Declaration> declarations, Family family) {
        List<Declaration> all = declarations.stream()
                .filter(declaration -> declaration.family() == family)
                .toList();
        return all.stream()
                .filter(one -> all.stream()
                        .noneMatch(other ->
                                other.owner() != one.owner() && one.owner().isAssignableFrom(other.owner())))
                .toList();
    }

    private void refuseConflict(Method method, List<Declaration> found) {
        Declaration first = found.get(0);
        found.stream()
                .filter(other -> !other.text().equals(first.text()))
                .findFirst()
                .ifPresent(other -> faults.add(
                        Declaration.placeOf(type, method),
                        first.text(),
                        "This, on " + first.place() + ", conflicts with " + other.text() + " on " + other.place()
                                + ". Keep one, or put the one that should hold on the method that runs."));
    }

    private void refuseHiddenMethods(Class<?> owner) {
        for (Method method : owner.getDeclaredMethods()) {
            boolean isPrivate = Modifier.isPrivate(method.getModifiers());
            if (!method.isSynthetic() && (isPrivate || Modifier.isStatic(method.getModifiers()))) {
                reader.read(owner, method).stream()
                        .filter(declaration -> !declaration.permitsAll())
                        .forEach(declaration -> faults.add(
                                declaration.place(),
                                declaration.text(),
                                "A " + (isPrivate ? "private" : "static")
                                        + " method cannot be intercepted, so this would do nothing."
                                        + " Make it a public instance method and call it through the bean."));
            }
        }
    }

    public Class<?> type() {
        return type;
    }

    /** The secured method that a call of this one reaches, or null if it is not secured. */
    public @Nullable SecuredMethod find(Method invoked) {
        return methods.get(overrides.keyOf(invoked));
    }

    public Collection<SecuredMethod> methods() {
        return methods.values();
    }

    /** What is wrong whichever kind of proxy is used. */
    public List<Finding> faults() {
        return faults.list();
    }
}
