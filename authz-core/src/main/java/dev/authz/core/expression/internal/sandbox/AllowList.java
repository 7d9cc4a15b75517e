package dev.authz.core.expression.internal.sandbox;

import dev.authz.core.expression.CallableFromRules;
import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.expression.internal.RequestView;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.PackageRoots;
import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Which methods a rule may call. The check at load and the sandbox at run time share it. The patterns below guess from a name
 * whether a method only reads. They stay because stored rules rely on them, but get no more names: a user marks any other
 * method with {@link CallableFromRules}.
 *
 * @param always on any object of the type
 * @param onBean on a bean that the rule has named
 * @param onPrincipal on the caller's principal
 * @param onData on another object of the application's, such as one that the principal or a bean gave
 */
public record AllowList(boolean always, boolean onBean, boolean onPrincipal, boolean onData) {
    private static final String WORD_END = "([A-Z0-9].*)?";
    private static final Pattern ASKS = Pattern.compile("(?!getAnd[A-Z]|getOr(?!Default|Else|Null|Throw)[A-Z])("
            + "(get|is|has|was|can|may|should|find|exists|count|contains|matches|equals|compare|allows|permits|owns"
            + "|belongs|supports|accepts|includes|implies|covers|startsWith|endsWith|to|as|size|length)" + WORD_END
            + "|[a-z]+(ed(By|To|In|For|With)|Of)" + WORD_END + "|component[0-9]+|path|at)");
    private static final Pattern NAMES_A_VALUE = Pattern.compile(
            "(int|long|float|double|short|byte|boolean|text|string|number|decimal)Value|[a-z]+s(Left|Remaining|Used)|[a-z]+[^e]ed");
    // Such as visibleTo, checkAccess and manages.
    private static final Pattern TESTS = Pattern.compile(
            "((?!disable)[a-z]{3,}[ai]ble|check(Access|Permissions?|Role|Owner|Member)(?!And)|[a-z]+[^sui]s)"
                    + WORD_END);
    private static final Pattern CHANGES = Pattern.compile(
            "(set|add|put|remove|delete|clear|reset|erase|update|save|merge|replace|compute|grant|revoke|getAnd)"
                    + WORD_END);
    private static final Pattern PROXY_WORKS =
            Pattern.compile("org\\.springframework\\.(aop\\.|cglib\\.|core\\.\\w+Proxy).*");
    private static final Pattern LIBRARY_DATA = Pattern.compile(
            "(org\\.springframework\\.(security|data\\.domain|http)|(com\\.fasterxml|tools)\\.jackson\\.databind"
                    + "|com\\.google\\.gson|org\\.json|com\\.nimbusds|io\\.jsonwebtoken|org\\.joda)\\..*|kotlin\\.(Pair|Triple)"
                    + "|org\\.springframework\\.(data\\.util\\.Pair|web\\.util\\.\\w*UriComponents)");
    private static final Pattern LIVE = Pattern.compile("getSession|getParameter.*");

    private static final ClassValue<Map<Method, AllowList>> KNOWN = new ClassValue<>() {
        @Override
        protected Map<Method, AllowList> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    /** What holds for a method when it is called on an object of this type. */
    public static AllowList of(Class<?> type, Method method) {
        return KNOWN.get(type).computeIfAbsent(method, unused -> workOut(type, method));
    }

    /** Whether some receiver of the type would do, which is all that is known at load. */
    public boolean mayPermit(boolean isBean) {
        return always || (isBean ? onBean : onPrincipal || onData);
    }

    static AllowList workOut(Class<?> type, Method called) {
        Method method = behindProxy(type, called);
        if (method == null || Modifier.isStatic(method.getModifiers()) || OffLimits.type(type)) {
            return new AllowList(false, false, false, false);
        }
        if (AnnotatedElementUtils.hasAnnotation(method, CallableFromRules.class)) {
            return new AllowList(true, false, false, false);
        }
        Class<?> declarer = method.getDeclaringClass();
        if (type == ExpressionRoot.class) {
            return new AllowList(declarer == type, false, false, false);
        }
        if (type == Authentication.class) {
            // Its other methods make a changed copy, which a bean could take for the caller.
            return new AllowList(method.getReturnType() != type && declarer == type, false, false, false);
        }
        if (Supertypes.include(type, "jakarta.servlet.ServletRequest")) {
            // Only the view answers these without making a session or using up the body.
            boolean harmless = type.isInterface()
                    || RequestView.class.isAssignableFrom(type)
                    || !LIVE.matcher(method.getName()).matches();
            return new AllowList(harmless && PlainValues.allows(type, method), false, false, false);
        }
        boolean plain = PlainValues.allows(type, method);
        boolean container = Stream.of(Collection.class, Map.class, Map.Entry.class, Iterator.class)
                .anyMatch(kind -> kind.isAssignableFrom(type));
        if (PackageRoots.isPlatform(declarer)
                || (container && CHANGES.matcher(method.getName()).matches())) {
            return new AllowList(plain, declarer == type && !container, false, false);
        }
        boolean givesValue = method.getReturnType() != void.class;
        boolean library = LIBRARY_DATA.matcher(type.getName()).matches();
        // A library's method may fill what it is given.
        boolean asks = givesValue && asks(method) && !(library && takesContainer(method));
        // A method that takes something and returns its own object is a chained setter.
        boolean chained = method.getParameterCount() > 0
                && method.getReturnType().isAssignableFrom(type)
                && method.getReturnType() != Object.class;
        boolean ownValue =
                asks || (givesValue && !CHANGES.matcher(method.getName()).matches() && !chained);
        return new AllowList(
                plain || (asks && library),
                asks || homesOf(type).anyMatch(home -> PackageRoots.covers(home.getPackageName(), declarer)),
                ownValue,
                asks || (ownValue && (type.isRecord() || Enum.class.isAssignableFrom(type))));
    }

    private static boolean asks(Method method) {
        String name = method.getName();
        boolean namesValue =
                method.getParameterCount() == 0 && NAMES_A_VALUE.matcher(name).matches();
        boolean tests = ClassUtils.resolvePrimitiveIfNecessary(method.getReturnType()) == Boolean.class
                && TESTS.matcher(name).matches();
        return readsField(method)
                || (!CHANGES.matcher(name).matches() && (ASKS.matcher(name).matches() || namesValue || tests));
    }

    private static boolean takesContainer(Method method) {
        return !method.getName().matches("(is|has|contains|includes)" + WORD_END)
                && Arrays.stream(method.getParameterTypes())
                        .anyMatch(type -> Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type));
    }

    private static boolean readsField(Method method) {
        return method.getParameterCount() == 0
                && ReflectionUtils.findField(method.getDeclaringClass(), method.getName(), method.getReturnType())
                        != null;
    }

    /** The method as the application's own class has it, or null for one that a proxy adds. */
    private static @Nullable Method behindProxy(Class<?> type, Method method) {
        Class<?> own = ClassUtils.getUserClass(type);
        Method found = own == type
                ? method
                : ClassUtils.getMethodIfAvailable(own, method.getName(), method.getParameterTypes());
        if (found != null && Proxy.isProxyClass(found.getDeclaringClass())) {
            found = Stream.concat(Stream.of(Object.class), Arrays.stream(type.getInterfaces()))
                    .flatMap(each -> Stream.ofNullable(
                            ClassUtils.getMethodIfAvailable(each, method.getName(), method.getParameterTypes())))
                    .findFirst()
                    .orElse(null);
        }
        boolean addedByProxy = found == null
                || PROXY_WORKS.matcher(found.getDeclaringClass().getName()).matches();
        return addedByProxy ? null : found;
    }

    /** The class that stands for an object. For a JDK proxy these are its interfaces, less those that Spring appends. */
    static Stream<Class<?>> homesOf(Class<?> type) {
        if (!Proxy.isProxyClass(type)) {
            return Stream.of(ClassUtils.getUserClass(type));
        }
        Class<?>[] all = type.getInterfaces();
        return Arrays.stream(all)
                .filter(each -> each == all[0] || !each.getName().startsWith("org.springframework."));
    }
}
