package dev.authz.boot.method.internal;

import dev.authz.boot.code.internal.Body;
import dev.authz.boot.code.internal.CodeBase;
import dev.authz.boot.code.internal.Site;
import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.method.internal.SecuredType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Finds the calls of secured methods from within their own object, which no proxy sees. */
final class SelfCalls {
    private final SecuredType type;
    private final Function<SecuredMethod, SecuredMethod.@Nullable Checks> checks;
    private final Engine engine;
    private final CodeBase code;

    SelfCalls(SecuredType type, Function<SecuredMethod, SecuredMethod.@Nullable Checks> checks, Engine engine) {
        this.type = type;
        this.checks = checks;
        this.engine = engine;
        this.code = new CodeBase(
                each -> !each.getName().startsWith("org.springframework."),
                type.type().getClassLoader());
    }

    List<Finding> find() {
        Set<Finding> findings = new LinkedHashSet<>();
        code.bodiesOf(type.type())
                .filter(entry -> !entry.isInternal()
                        && !entry.name().startsWith("<")
                        && entry.equals(code.find(type.type(), entry.signature())))
                .forEach(entry -> follow(entry, entry, Collections.newSetFromMap(new IdentityHashMap<>()), findings));
        return List.copyOf(findings);
    }

    /** Goes on through the code that nobody else can call: private methods, lambdas, inner classes and overridden methods. */
    private void follow(Body entry, Body body, Set<Body> seen, Set<Finding> findings) {
        if (!seen.add(body)) {
            return;
        }
        boolean inner = !body.owner().isAssignableFrom(type.type());
        for (Site site : body.sites()) {
            boolean onBean = site.receiver() == (inner ? Site.Receiver.ENCLOSING : Site.Receiver.THIS);
            Class<?> owner =
                    onBean || site.owner().startsWith(body.owner().getName() + "$") ? code.type(site.owner()) : null;
            if (owner == null) {
                continue;
            }
            if (!onBean) {
                if (site.makesObject()
                        && !Modifier.isStatic(owner.getModifiers())
                        && owner.getEnclosingClass() != null) {
                    code.of(owner).bodies().values().forEach(method -> follow(entry, method, seen, findings));
                }
                continue;
            }
            Body named = code.find(owner, site.signature());
            Body target = site.virtual() && (named == null || !named.isInternal() || named.isBridge())
                    ? code.find(type.type(), site.signature())
                    : named;
            if (target == null) {
                continue;
            }
            SecuredMethod secured = securedOf(target);
            if (secured == null || target.isBridge() || secured.equals(securedOf(entry))) {
                if (target.isInternal() || !site.virtual()) {
                    follow(entry, target, seen, findings);
                }
            } else if (!isImplied(secured, securedOf(entry))) {
                findings.add(
                        new Finding(
                                Finding.Severity.WARNING,
                                secured.place(),
                                secured.annotations(),
                                ClassUtils.getShortName(entry.owner()) + "." + entry.name()
                                        + " reaches this from within the same object, at " + body.placeOf(site)
                                        + ". That call passes no proxy, and so is not checked. Move one of the two to another bean, or give the calling method the same check."));
            }
        }
    }

    private @Nullable SecuredMethod securedOf(Body body) {
        Method method = body.isInternal() ? null : body.method();
        return method == null || Modifier.isStatic(method.getModifiers()) ? null : type.find(method);
    }

    private boolean isImplied(SecuredMethod called, @Nullable SecuredMethod calling) {
        SecuredMethod.Checks wanted = checks.apply(called);
        SecuredMethod.Checks passed = calling == null ? null : checks.apply(calling);
        return wanted == null || wanted.open() || (passed != null && passed.imply(wanted, engine));
    }
}
