package dev.authz.boot.method.internal;

import dev.authz.boot.caller.internal.SuspendFunctions;
import dev.authz.boot.policy.internal.MethodRequirements;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.method.internal.AnnotationReader;
import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.method.internal.SecuredType;
import dev.authz.core.method.internal.SharedWork;
import dev.authz.core.vote.Requirement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;

/** The application's classes that have security annotations, each read once and compiled once. */
public final class SecuredBeans implements MethodRequirements {
    private static final String SECURITY = "org.springframework.security.";
    private static final String PRE_POST = SECURITY + "access.prepost.";
    private static final String JSR_250 = "jsr250AuthorizationMethodInterceptor";
    // The bean by which Spring Security's method security enforces each annotation.
    private static final Map<String, String> INTERCEPTOR_BEANS = Map.ofEntries(
            Map.entry(PRE_POST + "PreAuthorize", "preAuthorizeAuthorizationMethodInterceptor"),
            Map.entry(PRE_POST + "PostAuthorize", "postAuthorizeAuthorizationMethodInterceptor"),
            Map.entry(PRE_POST + "PreFilter", "preFilterAuthorizationMethodInterceptor"),
            Map.entry(PRE_POST + "PostFilter", "postFilterAuthorizationMethodInterceptor"),
            Map.entry(SECURITY + "access.annotation.Secured", "securedAuthorizationMethodInterceptor"),
            Map.entry(
                    SECURITY + "authorization.method.AuthorizeReturnObject", "authorizeReturnObjectMethodInterceptor"),
            Map.entry("jakarta.annotation.security.RolesAllowed", JSR_250),
            Map.entry("jakarta.annotation.security.PermitAll", JSR_250),
            Map.entry("jakarta.annotation.security.DenyAll", JSR_250));

    private final ListableBeanFactory beans;
    private final AnnotationReader reader;
    private final AnnotationReader springSecurityReader;
    private final AnnotationReader dormantReader;
    private final boolean leavesAnyToSpringSecurity;
    private final SharedWork shared = new SharedWork();
    private final Map<List<Class<?>>, Optional<SecuredType>> types = new ConcurrentHashMap<>();
    private final Map<SecuredMethod, SecuredMethod.Checks> compiled = new ConcurrentHashMap<>();
    private volatile List<Finding> findings = List.of();

    SecuredBeans(ListableBeanFactory beans) {
        this.beans = beans;
        Set<String> left = INTERCEPTOR_BEANS.entrySet().stream()
                .filter(interceptor -> beans.containsBean(interceptor.getValue()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        this.reader = new AnnotationReader(name -> isOurs(name) || (!left.contains(name) && !isObserving()));
        this.dormantReader = new AnnotationReader(name -> !isOurs(name) && !left.contains(name));
        this.springSecurityReader = new AnnotationReader(left::contains);
        this.leavesAnyToSpringSecurity = !left.isEmpty();
    }

    private static boolean isOurs(String annotation) {
        return annotation.startsWith("dev.authz.");
    }

    private boolean isObserving() {
        return beans.getBean(Settings.class).observing();
    }

    /** While observing, the annotations that nothing enforces, and that authz will after the switch. */
    List<Finding> dormant() {
        if (!isObserving() || beans.containsBean("methodSecurityInterceptor")) {
            return List.of();
        }
        String message =
                "Nothing enforces this at present, since Spring Security's method security is not on for it. Once authz.observe is removed, authz enforces it and its like in this class.";
        return types.keySet().stream()
                .flatMap(roots -> Stream.ofNullable(SecuredType.of(dormantReader, roots)))
                .flatMap(type -> type.methods().stream()
                        .filter(SecuredMethod::restrictsCallers)
                        .limit(1))
                .map(method -> new Finding(Finding.Severity.WARNING, method.place(), method.annotations(), message))
                .sorted(Comparator.comparing(Finding::place))
                .toList();
    }

    boolean isEnabled() {
        return beans.getBean(Settings.class).methodsEnabled();
    }

    Optional<SecuredType> ofClass(Class<?> type) {
        return of(List.of(ClassUtils.getUserClass(type)));
    }

    /** A proxy may have interfaces that its target lacks, as a Spring Data repository has. */
    Optional<SecuredType> ofBean(Object bean) {
        return of(rootsOf(bean));
    }

    public static List<Class<?>> rootsOf(Object bean) {
        Class<?> target = ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(bean));
        List<Class<?>> roots = new ArrayList<>(List.of(target));
        if (bean instanceof Advised proxy) {
            Arrays.stream(proxy.getProxiedInterfaces())
                    .filter(added -> !added.isAssignableFrom(target))
                    .forEach(roots::add);
        }
        return roots;
    }

    /** The annotations of a class, followed by any interfaces of its proxy, that authz enforces. */
    public @Nullable SecuredType enforcedOn(List<Class<?>> roots) {
        return isEnabled() ? SecuredType.of(reader, roots) : null;
    }

    /** The annotations that Spring Security's method security enforces. */
    public @Nullable SecuredType leftToOthersOn(List<Class<?>> roots) {
        return SecuredType.of(springSecurityReader, roots);
    }

    private Optional<SecuredType> of(List<Class<?>> roots) {
        return types.computeIfAbsent(roots, unused -> Optional.ofNullable(SecuredType.of(reader, roots)));
    }

    public List<SecuredType> all() {
        return types.values().stream()
                .flatMap(Optional::stream)
                .sorted(Comparator.comparing(secured -> secured.type().getName()))
                .toList();
    }

    /** Throws for a faulty annotation, so that a call made during start-up is not let through before the report. */
    SecuredMethod.Checks checks(SecuredMethod method) {
        SecuredMethod.Checks checks = compiled.get(method);
        if (checks == null) {
            // Not computeIfAbsent: compiling may create beans, which may be secured themselves.
            checks = method.compile(beans.getBean(Engine.class), shared);
            compiled.put(method, checks);
        }
        return checks;
    }

    @Override
    public List<Requirement> requirementsOf(Class<?> type, Method method) {
        return ofClass(type)
                .map(secured -> secured.find(method))
                .map(compiled::get)
                .map(SecuredMethod.Checks::all)
                .orElse(List.of());
    }

    @Override
    public List<Requirement> requirements() {
        return all().stream()
                .flatMap(type -> type.methods().stream())
                .flatMap(method -> Stream.ofNullable(compiled.get(method)))
                .flatMap(checks -> checks.all().stream())
                .toList();
    }

    /** Every fault of a class's annotations that does not depend on its proxy. */
    void check(SecuredType type, Faults faults) {
        faults.addAll(type.faults());
        for (SecuredMethod method : type.methods()) {
            try {
                checks(method);
            } catch (InvalidConfigurationException e) {
                faults.addAll(e.getFindings());
            }
        }
    }

    /** What {@code lint: warn} excuses in a class that {@link #check} has been through. */
    List<Finding> review(SecuredType type) {
        List<Finding> found = new ArrayList<>(type.findings());
        found.addAll(FrameworkCalls.onEmptyProxy(type));
        for (SecuredMethod method : type.methods()) {
            SecuredMethod.Checks checks = compiled.get(method);
            if (checks != null) {
                found.addAll(checks.findings());
                if (!checks.open()) {
                    FrameworkCalls.withoutCaller(type, method).ifPresent(found::add);
                }
            }
            if (method.checksResult()
                    && KotlinDetector.isSuspendingFunction(method.method())
                    && !SuspendFunctions.RUN_AS_MONOS) {
                found.add(new Finding(
                        Finding.Severity.ERROR,
                        method.place(),
                        method.annotations(),
                        ResultCheck.NO_COROUTINE_SUPPORT + "."));
            }
        }
        return found;
    }

    /** Counts the annotations that Spring Security enforces too. */
    List<Finding> selfCalls(Class<?> type) {
        SecuredType enforced = ofClass(type).orElse(null);
        SecuredType leftToSpringSecurity = leavesAnyToSpringSecurity ? leftToOthersOn(List.of(type)) : null;
        // Spring Data runs a default method on the proxy.
        if ((enforced == null && leftToSpringSecurity == null)
                || type.isInterface()
                || type.getName().startsWith("org.springframework.")) {
            return List.of();
        }
        Engine engine = beans.getBean(Engine.class);
        Map<SecuredMethod, SecuredMethod.Checks> compiledLeft = new HashMap<>();
        Function<Method, List<SelfCalls.Guard>> guardsOf = method -> {
            List<SelfCalls.Guard> guards = new ArrayList<>();
            SecuredMethod own = enforced == null ? null : enforced.find(method);
            if (own != null && compiled.containsKey(own)) {
                guards.add(new SelfCalls.Guard(own, compiled.get(own)));
            }
            SecuredMethod left = leftToSpringSecurity == null ? null : leftToSpringSecurity.find(method);
            if (left != null) {
                compiledLeft.computeIfAbsent(left, unused -> asFarAsReadable(left, engine));
                guards.add(new SelfCalls.Guard(left, compiledLeft.get(left)));
            }
            return guards;
        };
        return new SelfCalls(type, guardsOf, engine).find();
    }

    /** What authz cannot read stands as a check that nothing implies. */
    private static SecuredMethod.Checks asFarAsReadable(SecuredMethod method, Engine engine) {
        try {
            return method.compile(engine.plain());
        } catch (InvalidConfigurationException notOurLanguage) {
            return SecuredMethod.Checks.UNREADABLE;
        }
    }

    boolean lintFails() {
        return beans.getBean(Settings.class).lintFails() && !isObserving();
    }

    void setFindings(List<Finding> findings) {
        this.findings = findings;
    }

    @Override
    public List<Finding> findings() {
        return findings;
    }
}
