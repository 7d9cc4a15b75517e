package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.text.internal.Annotated;
import dev.authz.core.text.internal.PackageRoots;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the secured methods that a framework calls in a way that no proxy sees. */
final class ProxyBypasses {
    // By simple name, directly or as a meta-annotation. Spring MVC's own is among the faults of a type.
    private static final Pattern HANDLER = Pattern.compile(
            "(Message|Subscribe|Connect|Schema|Batch|Entity)Mapping|HttpExchange|HttpMethod|(Read|Write|Delete)Operation"
                    + "|Tool|Mcp(Tool|Resource|Prompt|Complete)|PayloadRoots?|SoapAction|WebMethod|OnMessage|Dgs(Data|EntityFetcher)|ShellMethod|ServiceActivator");

    private ProxyBypasses() {}

    /** Says so if a library's base type calls the method on itself. The group is the method with all that it overrides. */
    static Optional<Finding> calledByBaseType(SecuredMethod method, List<Method> group) {
        for (Method base : method.isAnnotatedItself() ? group : List.<Method>of()) {
            if (isHook(base, method.method()) || isCalledByDefault(base, method.method())) {
                String message = base.getDeclaringClass().getSimpleName() + " calls " + base.getName()
                        + " on itself, past the proxy, so this would do nothing. Move the work to a secured method of another bean, or write a URL rule.";
                return Optional.of(new Finding(Finding.Severity.ERROR, method.place(), method.annotations(), message));
            }
        }
        return Optional.empty();
    }

    /** Whether a framework other than Spring MVC calls the method by reflection, even if it is private or static. */
    static boolean isHandler(Method method) {
        return Annotated.with(method, HANDLER);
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
