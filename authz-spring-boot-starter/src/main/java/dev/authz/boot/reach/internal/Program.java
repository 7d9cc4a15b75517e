package dev.authz.boot.reach.internal;

import dev.authz.boot.code.internal.Body;
import dev.authz.boot.code.internal.CodeBase;
import dev.authz.boot.code.internal.Site;
import dev.authz.boot.method.internal.SecuredBeans;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.method.internal.SecuredType;
import dev.authz.core.text.internal.PackageRoots;
import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;

/** The application's beans, the other objects that its code makes and the lambdas that it keeps, each by its types. */
final class Program {
    private static final int MOST_CLASSES = 20_000;
    // What a call with a lambda gives, that does not hold on to it.
    private static final Pattern PASSING =
            Pattern.compile("java\\.(lang\\.\\w+|util\\.(stream\\..*|Optional\\w*|List|Set|Map(\\$Entry)?))");

    /** A lambda, and the method that makes it. */
    record Lambda(Body maker, Site site) {}

    final CodeBase code;
    final Carried carried = new Carried(this);
    final Aspects aspects;
    // Whether advice may stand on a bean that does not exist yet, or on a library's.
    final boolean hasUnplacedAdvice;
    private final Map<String, Optional<Method>> methods = new HashMap<>();
    private final Set<Target> targets = new LinkedHashSet<>();
    private final Map<String, List<Target>> byType = new HashMap<>();
    private final Map<String, List<Lambda>> lambdas = new HashMap<>();
    private final Map<String, Set<Target>> heldByLibraries = new HashMap<>();
    private final Map<Target, List<Method>> callbacks = new HashMap<>();
    // The types of which the code has objects that no proxy stands before, and those whose code gives away its own.
    private final Set<String> madeByHand = new HashSet<>();
    private final Set<String> givenAway = new HashSet<>();
    private final boolean complete;

    Program(ConfigurableListableBeanFactory beans, SecuredBeans secured, Stream<Class<?>> handlers) {
        Map<String, Target> named = new LinkedHashMap<>();
        beans.getBeanNamesIterator()
                .forEachRemaining(name -> targetOf(beans, name).ifPresent(target -> named.put(name, target)));
        Set<String> roots = rootsOf(
                beans, named, Stream.concat(handlers, secured.all().stream().map(SecuredType::type)));
        this.code = new CodeBase(
                type -> roots.contains(PackageRoots.of(type.getPackageName())) && !isProduct(type),
                beans.getBeanClassLoader());
        this.aspects = new Aspects(code);
        this.hasUnplacedAdvice = named.values().stream()
                .anyMatch(target -> isOwn(target) ? target.bean() == null : aspects.anyOn(target));
        named.values().stream().filter(this::isOwn).forEach(this::add);
        Set<Class<?>> beanTypes = named.values().stream().map(Target::type).collect(Collectors.toSet());
        // Another library's wrapper may hide a bean's class.
        Stream.concat(
                        secured.all().stream().map(SecuredType::type),
                        named.keySet().stream()
                                .filter(beans::containsBeanDefinition)
                                .map(name -> beans.getMergedBeanDefinition(name)
                                        .getResolvableType()
                                        .toClass())
                                .map(ClassUtils::getUserClass))
                .filter(type -> code.isOwn(type) && !type.isInterface() && beanTypes.add(type))
                .forEach(type -> add(new Target(List.of(type), null, false)));
        this.complete = scan();
        named.forEach((name, target) -> {
            Set<Target> held = isOwn(target) && !target.type().getName().startsWith("org.springframework.")
                    ? Set.of()
                    : heldBy(beans, named, name);
            if (!held.isEmpty()) {
                typesOf(target)
                        .forEach(type -> heldByLibraries
                                .computeIfAbsent(type, unused -> new LinkedHashSet<>())
                                .addAll(held));
            }
        });
    }

    /** Makes no bean. */
    private static Optional<Target> targetOf(ConfigurableListableBeanFactory beans, String name) {
        boolean factory = beans.isFactoryBean(name);
        if (beans.containsSingleton(name)
                && (!factory || (beans.isSingleton(name) && beans.getDependentBeans(name).length > 0))) {
            Object bean = beans.getBean(name);
            return bean instanceof ScopedObject
                    ? Optional.empty()
                    : Optional.of(new Target(SecuredBeans.rootsOf(bean), bean, true));
        }
        boolean isAbstract = beans.containsBeanDefinition(name)
                && beans.getMergedBeanDefinition(name).isAbstract();
        return Optional.ofNullable(isAbstract ? null : beans.getType(name, false))
                .map(type -> new Target(List.of(ClassUtils.getUserClass(type)), null, true));
    }

    /** The application is its own packages, those of its handlers and secured beans, and those of the beans that use these. */
    private static Set<String> rootsOf(
            ConfigurableListableBeanFactory beans, Map<String, Target> named, Stream<Class<?>> known) {
        Set<String> roots = new HashSet<>();
        Consumer<String> add = name -> {
            if (!name.startsWith("org.springframework.") && !name.matches("(java|jdk|com\\.sun)\\..*")) {
                roots.add(PackageRoots.of(name));
            }
        };
        known.filter(type -> !isProduct(type)).map(Class::getPackageName).forEach(add);
        (AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.<String>of()).forEach(add);
        named.keySet().stream()
                .filter(name -> roots.contains(PackageRoots.of(
                        Objects.requireNonNull(named.get(name)).type().getPackageName())))
                .flatMap(name -> Stream.of(beans.getDependentBeans(name)))
                .flatMap(name -> Stream.ofNullable(named.get(name)))
                .toList()
                .stream()
                .filter(user -> !isProduct(user.type()))
                .map(user -> user.type().getPackageName())
                .forEach(add);
        return roots;
    }

    private static boolean isProduct(Class<?> type) {
        return type.getName().startsWith("dev.authz.")
                && Stream.of(Program.class, Engine.class)
                        .anyMatch(own -> Objects.equals(
                                own.getProtectionDomain().getCodeSource(),
                                type.getProtectionDomain().getCodeSource()));
    }

    private boolean isOwn(Target target) {
        return target.roots().stream()
                .anyMatch(root -> !code.lineOf(root).isEmpty() || (root.isHidden() && code.isOwn(root)));
    }

    private static Stream<String> typesOf(Target target) {
        return target.roots().stream()
                .flatMap(root -> Supertypes.namesOf(root).stream())
                .distinct();
    }

    private void add(Target target) {
        if (targets.add(target)) {
            typesOf(target)
                    .forEach(type -> byType.computeIfAbsent(type, unused -> new ArrayList<>())
                            .add(target));
        }
    }

    /** Reads every class that the beans lead to. Returns false if there are too many. */
    private boolean scan() {
        Set<Class<?>> seen = new HashSet<>();
        Deque<Class<?>> open = targets.stream()
                .flatMap(target -> target.roots().stream())
                .flatMap(root -> code.lineOf(root).stream())
                .collect(Collectors.toCollection(ArrayDeque::new));
        while (!open.isEmpty() && seen.size() < MOST_CLASSES) {
            Class<?> type = open.pop();
            if (!seen.add(type)) {
                continue;
            }
            for (Class<?> named :
                    Carried.namedByAnnotations(type).filter(code::isOwn).toList()) {
                open.addAll(code.lineOf(named));
                if (!named.isInterface()) {
                    add(new Target(List.of(named), null, false));
                }
            }
            for (Body body : code.of(type).bodies().values()) {
                for (Site site : body.sites()) {
                    Class<?> owner = code.type(site.owner());
                    if (owner != null && code.isOwn(owner)) {
                        code.lineOf(owner).stream()
                                .filter(each -> !seen.contains(each))
                                .forEach(open::add);
                        if (site.makesObject()) {
                            add(new Target(List.of(owner), null, false));
                            madeByHand.addAll(makesBean(body) ? Set.of() : Supertypes.namesOf(owner));
                        }
                    }
                    if (!Modifier.isStatic(body.access())
                            && site.values().lastIndexOf(0) >= (site.receiver() == Site.Receiver.NONE ? 0 : 1)) {
                        givenAway.add(type.getName());
                    }
                    if (site.lambda() != null) {
                        file(new Lambda(body, site), site.lambda());
                    }
                }
            }
        }
        return open.isEmpty();
    }

    /** A lambda that may be called later is found by its own type, and by that of a library's object that holds it. */
    private void file(Lambda lambda, Site.Lambda fate) {
        madeByHand.add(fate.type());
        if (fate.kept() || makesBean(lambda.maker()) || fate.takers().stream().anyMatch(this::mayKeep)) {
            Stream.concat(
                            Stream.of(fate.type()),
                            fate.takers().stream()
                                    .map(Site.Taker::product)
                                    .filter(name -> !PASSING.matcher(name).matches()))
                    .flatMap(name -> Stream.<Class<?>>ofNullable(code.type(name)))
                    .filter(type -> type.getName().equals(fate.type()) || !code.isOwn(type))
                    .flatMap(type -> Supertypes.namesOf(type).stream())
                    .distinct()
                    .forEach(name -> lambdas.computeIfAbsent(name, unused -> new ArrayList<>())
                            .add(lambda));
        }
    }

    private boolean mayKeep(Site.Taker taker) {
        Class<?> owner = code.type(taker.owner());
        if (owner == null || !code.isOwn(owner)) {
            return taker.product().contains("Cache") || taker.product().endsWith(".Comparator");
        }
        Body body = code.find(owner, taker.signature());
        return body == null || body.passesOn();
    }

    /** Whether a call on this type, which one bean has, surely goes to that bean's proxy. */
    boolean isSurelyTheBean(Site site, Target bean) {
        return !madeByHand.contains(site.owner())
                && (site.isOn(Site.FIELD) || typesOf(bean).noneMatch(givenAway::contains));
    }

    private static boolean makesBean(Body body) {
        Method method = body.method();
        return method != null && method.isAnnotationPresent(Bean.class);
    }

    /** The application's beans that a library's bean was given, directly or through others of libraries. */
    private Set<Target> heldBy(ConfigurableListableBeanFactory beans, Map<String, Target> named, String library) {
        Set<Target> held = new LinkedHashSet<>();
        Set<String> seen = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(List.of(beans.getDependenciesForBean(library)));
        while (!open.isEmpty()) {
            String name = open.pop();
            Target target = named.get(name);
            if (target != null && isOwn(target)) {
                held.add(target);
            } else if (seen.add(name)) {
                open.addAll(List.of(beans.getDependenciesForBean(name)));
            }
        }
        return held;
    }

    boolean isComplete() {
        return complete;
    }

    Set<Target> targets() {
        return targets;
    }

    List<Target> targetsOf(String type) {
        return byType.getOrDefault(type, List.of());
    }

    List<Lambda> lambdasOf(String type) {
        return lambdas.getOrDefault(type, List.of());
    }

    /** The beans that a library's bean of this type may call back. */
    Set<Target> heldBy(String type) {
        return type.startsWith("java.lang.") ? Set.of() : heldByLibraries.getOrDefault(type, Set.of());
    }

    /** The methods by which a library can know the object, which are those of its supertypes that are not the application's. */
    List<Method> callbacksOf(Target target) {
        return callbacks.computeIfAbsent(
                target,
                unused -> typesOf(target)
                        .flatMap(name -> Stream.<Class<?>>ofNullable(code.type(name)))
                        .filter(type -> type != Object.class && !code.isOwn(type))
                        .flatMap(Program::methodsOf)
                        .filter(method -> (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0)
                        .toList());
    }

    @Nullable
    Method methodOf(Class<?> owner, Site site) {
        return methods.computeIfAbsent(
                        site.owner() + "." + site.signature(),
                        unused -> Supertypes.namesOf(owner).stream()
                                .flatMap(name -> Stream.<Class<?>>ofNullable(code.type(name)))
                                .flatMap(Program::methodsOf)
                                .filter(each -> each.getName().equals(site.name())
                                        && Body.signatureOf(each).equals(site.signature()))
                                .min(Comparator.comparing(each -> each.getDeclaringClass() != owner)))
                .orElse(null);
    }

    static Stream<Method> methodsOf(Class<?> type) {
        try {
            return Arrays.stream(type.getDeclaredMethods());
        } catch (NoClassDefFoundError namesAnAbsentLibrary) {
            return Stream.empty();
        }
    }
}
