package dev.authz.boot.method.internal;

import dev.authz.boot.code.internal.Body;
import dev.authz.boot.code.internal.CodeBase;
import dev.authz.boot.code.internal.Site;
import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.method.internal.SecuredMethod;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.springframework.util.ClassUtils;

/** Finds the calls of secured methods from within their own object, which no proxy sees. */
final class SelfCalls {
    /** A method's annotations of one library, compiled. */
    record Guard(SecuredMethod method, SecuredMethod.Checks checks) {}

    // Stands for the position of the bean in an inner class, which has it in a field.
    private static final int ENCLOSING = -3;
    private static final Pattern BY_POSITION = Pattern.compile("#([pa][0-9]+|root)\\b");

    private final Class<?> type;
    private final Function<Method, List<Guard>> guards;
    private final Engine engine;
    private final CodeBase code;
    private final Set<Finding> findings = new LinkedHashSet<>();

    SelfCalls(Class<?> type, Function<Method, List<Guard>> guards, Engine engine) {
        this.type = type;
        this.guards = guards;
        this.engine = engine;
        this.code = new CodeBase(each -> !each.getName().startsWith("org.springframework."), type.getClassLoader());
    }

    List<Finding> find() {
        code.bodiesOf(type)
                .filter(entry -> !Modifier.isStatic(entry.access())
                        && (isConstructor(entry)
                                || (!entry.isInternal() && entry.equals(code.find(type, entry.signature())))))
                .forEach(entry -> follow(entry, entry, 0, new HashSet<>()));
        return List.copyOf(findings);
    }

    private static boolean isConstructor(Body body) {
        return body.name().equals("<init>");
    }

    /**
     * Goes on through the code that nobody else can call (private methods, lambdas, inner classes and overridden methods), and through static methods that are given the bean.
     *
     * @param self the position of the parameter that is the bean
     */
    private void follow(Body entry, Body body, int self, Set<List<Object>> seen) {
        if (!seen.add(List.of(body.owner(), body.signature(), self))) {
            return;
        }
        for (Site site : body.sites()) {
            boolean onBean = self == ENCLOSING ? site.receiver() == Site.Receiver.ENCLOSING : site.isOn(self);
            boolean given =
                    site.receiver() == Site.Receiver.NONE && site.values().contains(self);
            boolean inner =
                    site.makesObject() && site.owner().startsWith(body.owner().getName() + "$");
            Class<?> owner = onBean || given || inner ? code.type(site.owner()) : null;
            Body named = owner == null ? null : code.find(owner, site.signature());
            if (owner != null
                    && inner
                    && !Modifier.isStatic(owner.getModifiers())
                    && owner.getEnclosingClass() != null) {
                code.of(owner).bodies().values().forEach(method -> follow(entry, method, ENCLOSING, seen));
            } else if (given && named != null) {
                follow(entry, named, site.values().indexOf(self), seen);
            } else if (onBean && (!body.equals(entry) || !isConstructor(entry) || site.lambda() != null)) {
                // What a constructor calls by itself is called for nobody.
                Body target = site.virtual() && (named == null || !named.isInternal() || named.isBridge())
                        ? code.find(type, site.signature())
                        : named;
                if (target != null) {
                    call(entry, body, site, target, seen);
                }
            }
        }
    }

    private void call(Body entry, Body body, Site site, Body target, Set<List<Object>> seen) {
        List<Guard> wanted = guardsOf(target);
        List<Guard> passed = guardsOf(entry);
        // Kotlin resumes a suspended function from an inner class.
        boolean goesOn = wanted.equals(passed) && (!site.virtual() || site.receiver() == Site.Receiver.ENCLOSING);
        if (wanted.isEmpty() || target.isBridge() || goesOn) {
            if (target.isInternal() || !site.virtual()) {
                follow(entry, target, 0, seen);
            }
            return;
        }
        boolean sameArguments = body.equals(entry) && site.lambda() == null;
        for (Guard guard : wanted) {
            if (guard.checks().open()
                    || passed.stream()
                            .anyMatch(own -> own.checks().imply(guard.checks(), engine)
                                    || (sameArguments && repeats(own, guard, site)))) {
                continue;
            }
            String message = ClassUtils.getShortName(entry.owner()) + "." + entry.name()
                    + " reaches this from within the same object, at " + body.placeOf(site)
                    + ". That call passes no proxy, and so is not checked. Move one of the two to another bean, or give the calling method the same check on the same arguments.";
            SecuredMethod method = guard.method();
            findings.add(new Finding(Finding.Severity.WARNING, method.place(), method.annotations(), message));
        }
    }

    /** Whether both methods have the same check, and each argument that the check reads is passed on under the same name. */
    private static boolean repeats(Guard calling, Guard called, Site site) {
        String text = called.method().annotations();
        Parameter[] own = calling.method().method().getParameters();
        Parameter[] wanted = called.method().method().getParameters();
        boolean byPosition = BY_POSITION.matcher(text).find();
        return text.equals(calling.method().annotations())
                && !called.method().checksResult()
                && IntStream.range(0, wanted.length).allMatch(i -> {
                    int origin = site.values().get(i + 1) - 1;
                    boolean named = wanted[i].isNamePresent() && wanted[i].getAnnotations().length == 0;
                    return (named && !byPosition && !text.contains("#" + wanted[i].getName()))
                            || (origin >= 0
                                    && own[origin].getName().equals(wanted[i].getName())
                                    && (origin == i || (named && !byPosition)));
                });
    }

    private List<Guard> guardsOf(Body body) {
        Method method = body.isInternal() ? null : body.method();
        return method == null || Modifier.isStatic(method.getModifiers()) ? List.of() : guards.apply(method);
    }
}
