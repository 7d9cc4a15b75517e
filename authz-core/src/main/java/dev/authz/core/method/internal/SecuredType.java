package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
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
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Which annotations govern each method of one bean class, and which of them could never be enforced. */
public final class SecuredType {
    private static final String HANDLER = "org.springframework.web.bind.annotation.RequestMapping";
    private static final String EXCEPTION_HANDLER = "org.springframework.web.bind.annotation.ExceptionHandler";
    private static final String UNSUPPORTED =
            "authz cannot honour this annotation of Spring Security's. Filter in the method or in an AfterInvocationProvider, or turn on @EnableMethodSecurity; in a test slice, @Import the class that does.";
    private static final String HIDDEN_HANDLER =
            "This handler is private or static and cannot be intercepted, so its class's annotation would do nothing here. Make it a public instance method.";

    private final AnnotationReader reader;
    private final Class<?> type;
    private final Overrides overrides;
    private final Map<Overrides.Signature, SecuredMethod> methods = new LinkedHashMap<>();
    private final Faults faults = new Faults();
    private final List<Finding> findings = new ArrayList<>();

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
        methods.forEach((key, method) -> {
            List<Method> group = Objects.requireNonNull(overrides.groups().get(key));
            ProxyBypasses.calledByBaseType(method, group).ifPresent(findings::add);
        });
        types.forEach(each -> refuseHiddenMethods(each, onTypes));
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
        for (AnnotationFamily family : AnnotationFamily.values()) {
            List<Declaration> found = nearest(onMethods, family);
            if (found.isEmpty() && isCoveredByType(group.get(0))) {
                found = nearest(onTypes, family);
                // Two annotated interfaces may each speak for their own methods.
                List<Declaration> owning = found.stream()
                        .filter(declaration -> group.stream()
                                .anyMatch(method -> method.getDeclaringClass().isAssignableFrom(declaration.owner())))
                        .toList();
                found = owning.isEmpty() ? found : owning;
            }
            if (family == AnnotationFamily.UNSUPPORTED) {
                found.forEach(declaration -> faults.add(declaration.place(), declaration.text(), UNSUPPORTED));
            } else if (family == AnnotationFamily.DENIAL_HANDLER) {
                found.forEach(handler -> refuseDenialHandler(handler, group.get(0), governing));
            } else if (!found.isEmpty()) {
                refuseConflict(group.get(0), found);
                governing.add(preferOwnClassToPermitAll(found.get(0), group.get(0), onTypes));
            }
        }
        return governing;
    }

    /** A controller's exception handler must be able to answer that controller's denials. */
    private static boolean isCoveredByType(Method method) {
        return !ReflectionUtils.isObjectMethod(method)
                && (!AnnotationReader.has(method, EXCEPTION_HANDLER) || AnnotationReader.has(method, HANDLER));
    }

    /** As JSR-250 has it, a PermitAll in a superclass or subclass does not open a method whose own class restricts it. */
    private static Declaration preferOwnClassToPermitAll(
            Declaration nearest, Method running, List<Declaration> onTypes) {
        Class<?> home = running.getDeclaringClass();
        if (!nearest.permitsAll() || nearest.owner() == home || nearest.owner().isInterface()) {
            return nearest;
        }
        return onTypes.stream()
                .filter(own -> own.owner() == home && own.family() == AnnotationFamily.JSR_250)
                .findFirst()
                .orElse(nearest);
    }

    /** The declarations of a family that no subtype overrides. */
    private static List<Declaration> nearest(List<Declaration> declarations, AnnotationFamily family) {
        List<Declaration> all = declarations.stream()
                .filter(declaration -> declaration.family() == family)
                .toList();
        return all.stream()
                .filter(each -> all.stream().noneMatch(each::isAbove))
                .toList();
    }

    private void refuseDenialHandler(Declaration handler, Method method, List<Declaration> governing) {
        if (!governing.stream().allMatch(Declaration::permitsAll)) {
            String message = "Only Spring Security's method security runs this handler, and authz enforces "
                    + governing.get(0).text()
                    + " here. Use its @PreAuthorize or @PostAuthorize and turn on @EnableMethodSecurity, or remove this.";
            findings.add(
                    new Finding(Finding.Severity.ERROR, Declaration.placeOf(type, method), handler.text(), message));
        }
    }

    private void refuseConflict(Method method, List<Declaration> found) {
        Declaration first = found.get(0);
        for (Declaration other : found) {
            if (!other.text().equals(first.text())) {
                String message = "This, on " + first.place() + ", conflicts with " + other.text() + " on "
                        + other.place() + ". Keep one, or put the one that should hold on the method that runs.";
                faults.add(Declaration.placeOf(type, method), first.text(), message);
                return;
            }
        }
    }

    private void refuseHiddenMethods(Class<?> owner, List<Declaration> onTypes) {
        for (Method method : owner.getDeclaredMethods()) {
            boolean isPrivate = Modifier.isPrivate(method.getModifiers());
            if (method.isSynthetic() || !(isPrivate || Modifier.isStatic(method.getModifiers()))) {
                continue;
            }
            String message = "A " + (isPrivate ? "private" : "static")
                    + " method cannot be intercepted, so this would do nothing. Make it a public instance method and call it through the bean.";
            // Spring MVC calls a handler by reflection, so the type's annotation would be meant for it too.
            List<Declaration> inherited = AnnotationReader.has(method, HANDLER) ? onTypes : List.of();
            faults.addAll(bypassed(reader.read(owner, method), method, message));
            faults.addAll(bypassed(inherited, method, message));
            if (ProxyBypasses.isHandler(method)) {
                findings.addAll(bypassed(onTypes, method, HIDDEN_HANDLER));
            }
        }
    }

    private static List<Finding> bypassed(List<Declaration> declarations, Method hidden, String message) {
        return declarations.stream()
                .filter(Declaration::restricts)
                .map(each -> new Finding(
                        Finding.Severity.ERROR,
                        Declaration.placeOf(hidden.getDeclaringClass(), hidden),
                        each.text(),
                        message))
                .toList();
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

    /** The annotations that would do nothing, where {@code lint: warn} may excuse that. */
    public List<Finding> findings() {
        return List.copyOf(findings);
    }

    public boolean restrictsCallers() {
        return methods().stream().anyMatch(SecuredMethod::restrictsCallers);
    }

    /** Whether the class has an annotation that does not come from an interface. */
    public boolean isAnnotatedInItsClass() {
        return reader.isAnnotated(type);
    }
}
