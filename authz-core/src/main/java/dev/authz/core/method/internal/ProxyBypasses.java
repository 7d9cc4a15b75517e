package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.text.internal.Annotated;
import dev.authz.core.text.internal.PackageRoots;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the secured methods that a framework calls in a way that no proxy sees. */
final class ProxyBypasses {
    // By simple name, directly or as a meta-annotation. Spring MVC's own is among the faults of a type.
    private static final Pattern HANDLER = Pattern.compile(
            "(Message|Subscribe|Connect|Schema|Batch|Entity)Mapping|HttpExchange|HttpMethod|(Read|Write|Delete)Operation"
                    + "|Tool|Mcp(Tool|Resource|Prompt|Complete)|PayloadRoots?|SoapAction|WebMethod|OnMessage|Dgs(Data|EntityFetcher)|ShellMethod|ServiceActivator");

    private ProxyBypasses() {}

    static List<Finding> find(
            Set<Class<?>> types,
            Collection<List<Method>> groups,
            Collection<SecuredMethod> secured,
            List<Declaration> onTypes) {
        List<Finding> findings = new ArrayList<>();
        for (SecuredMethod method : secured) {
            groups.stream()
                    .filter(group -> method.isAnnotatedItself() && group.get(0).equals(method.method()))
                    .flatMap(List::stream)
                    .filter(base -> isHook(base, method.method()) || isCalledByDefault(base, method.method()))
                    .findFirst()
                    .ifPresent(
                            base -> findings.add(
                                    new Finding(
                                            Finding.Severity.ERROR,
                                            method.place(),
                                            method.annotations(),
                                            base.getDeclaringClass().getSimpleName() + " calls " + base.getName()
                                                    + " on itself, past the proxy, so this would do nothing. Move the work to a secured method of another bean, or write a URL rule.")));
        }
        for (Class<?> owner : types) {
            for (Method method : owner.getDeclaredMethods()) {
                if ((Modifier.isPrivate(method.getModifiers()) || Modifier.isStatic(method.getModifiers()))
                        && !method.isSynthetic()
                        && Annotated.with(method, HANDLER)) {
                    onTypes.stream()
                            .filter(Declaration::restricts)
                            .forEach(
                                    declaration -> findings.add(
                                            new Finding(
                                                    Finding.Severity.ERROR,
                                                    Declaration.placeOf(owner, method),
                                                    declaration.text(),
                                                    "This handler is private or static and cannot be intercepted, so its class's annotation would do nothing here. Make it a public instance method.")));
                }
            }
        }
        return findings;
    }

    /** Whether a library's class leaves this method for its subclasses to fill in, as HttpServlet does doGet. */
    private static boolean isHook(Method base, Method running) {
        return !base.getDeclaringClass().isInterface()
                && !originOf(base).equals(originOf(running))
                && Modifier.isProtected(base.getModifiers());
    }

    /** Whether a library's interface has a default method that calls this one, as HealthIndicator does health. */
    private static boolean isCalledByDefault(Method base, Method running) {
        Class<?> owner = running.getDeclaringClass();
        return base.getDeclaringClass().isInterface()
                && !owner.isInterface()
                && Arrays.stream(owner.getMethods())
                        .anyMatch(other -> other.isDefault()
                                && base.getDeclaringClass().isAssignableFrom(other.getDeclaringClass())
                                && !PackageRoots.isPlatform(other.getDeclaringClass())
                                && !originOf(other).equals(originOf(running))
                                && Calls.calls(other, base));
    }

    private static String originOf(Method method) {
        CodeSource source = method.getDeclaringClass().getProtectionDomain().getCodeSource();
        return source == null ? "" : String.valueOf(source.getLocation());
    }
}
