package dev.authz.core.expression.internal.check;

import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.sandbox.AllowList;
import dev.authz.core.expression.internal.sandbox.OffLimits;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.expression.EvaluationException;
import org.springframework.expression.spel.support.StandardTypeLocator;
import org.springframework.util.ClassUtils;

/** Checks a bean, a type, or a property, method or index of a value, and gives its type. */
record MemberCheck(ExpressionUse use, ExpressionEnvironment environment, CheckResult check) {
    /** What is known of the object whose member is meant. */
    enum Receiver {
        /** It may have members beyond those of its declared type. */
        OPEN,
        EXACT,
        BEAN
    }

    Class<?> property(Class<?> owner, String name, Receiver receiver) {
        Class<?> type = MemberLookup.property(owner, name);
        if (use == ExpressionUse.RULE && OffLimits.member(name)) {
            return offLimits(name);
        }
        if (type == null) {
            return mayHaveMore(owner, receiver)
                    ? Object.class
                    : check.problem(
                            owner.getSimpleName() + " has no property " + name + "." + hintForProperty(owner, name));
        }
        List<Method> getters = MemberLookup.getters(owner, name);
        if (!getters.isEmpty() && !mayCall(owner, getters, receiver)) {
            return uncallable(getters.get(0));
        }
        return admitted(type, name);
    }

    /** Whether the object may turn out to have members that its declared type lacks. */
    private static boolean mayHaveMore(Class<?> owner, Receiver receiver) {
        return receiver == Receiver.OPEN || owner == Object.class;
    }

    private static String hintForProperty(Class<?> owner, String name) {
        String nearest = Spelling.didYouMean(name, MemberLookup.propertyNames(owner));
        return nearest.isEmpty() && owner == Authentication.class
                ? " It has name, principal and authorities."
                : nearest;
    }

    Class<?> method(Class<?> owner, String name, List<Class<?>> arguments, Receiver receiver) {
        boolean exact = receiver != Receiver.OPEN;
        List<Method> found = MemberLookup.methods(owner, name, arguments.size());
        if (use == ExpressionUse.RULE && OffLimits.member(name)) {
            return offLimits(name + "()");
        }
        if (found.isEmpty()) {
            if (mayHaveMore(owner, receiver)) {
                return Object.class;
            }
            Set<String> names = MemberLookup.methodNames(owner);
            return check.problem(owner.getSimpleName() + " has no public method " + name
                    + (names.contains(name)
                            ? " that takes " + Text.count(arguments.size(), "argument") + "."
                            : "." + Spelling.didYouMean(name, names)));
        }
        if (!mayCall(owner, found, receiver)) {
            return uncallable(found.get(0));
        }
        int caller = arguments.indexOf(Authentication.class);
        if (exact && caller >= 0 && found.stream().noneMatch(method -> takesCaller(method, caller))) {
            return check.problem(owner.getSimpleName() + "." + name + " cannot take authentication as argument "
                    + (caller + 1) + ". Declare that parameter as " + Authentication.class.getName() + ".");
        }
        int root = arguments.indexOf(ExpressionRoot.class);
        if (exact
                && root >= 0
                && found.stream().noneMatch(method -> MemberLookup.mayTake(method, root, ExpressionRoot.class))) {
            check.alwaysFailing.add(
                    owner.getSimpleName() + "." + name
                            + " cannot take #root, so this always denies. Pass authentication and the parameters; for Spring Security's own root, use its annotation and turn on @EnableMethodSecurity.");
        }
        return admitted(MemberLookup.resultOf(found), name + "()");
    }

    private boolean takesCaller(Method method, int position) {
        return MemberLookup.mayTake(method, position, Authentication.class)
                || environment.bridge().takesToken(method.getParameterTypes()[position]);
    }

    private boolean mayCall(Class<?> owner, List<Method> overloads, Receiver receiver) {
        return use != ExpressionUse.RULE
                || overloads.stream()
                        .anyMatch(method -> AllowList.of(owner, method).mayPermit(receiver == Receiver.BEAN));
    }

    private Class<?> uncallable(Method method) {
        return Modifier.isStatic(method.getModifiers())
                ? offLimits("the static method " + method.getName() + "()")
                : check.problem(OffLimits.refusal(method.getName() + "()", method.getDeclaringClass()));
    }

    /** Reports an index that a rule may not use, and says whether this one is free of faults. */
    boolean mayIndex(Class<?> owner, Operand key, Receiver receiver) {
        if (use != ExpressionUse.RULE
                || owner == String.class
                || Map.class.isAssignableFrom(owner)
                || Collection.class.isAssignableFrom(owner)) {
            return true;
        }
        // On any other object, SpEL reads the property that the key names.
        String name = key instanceof Operand.Literal literal ? String.valueOf(literal.value()) : key.text();
        if (OffLimits.member(name)) {
            offLimits("['" + name + "']");
            return false;
        }
        if (!mayHaveMore(owner, receiver)) {
            check.problem(owner.getSimpleName() + " is not a map or a list. Name its property after a dot.");
            return false;
        }
        return true;
    }

    Class<?> bean(Operand.Bean bean) {
        if (bean.name().startsWith("&")) {
            return check.problem(
                    "An expression may not use the factory " + bean.text() + ". Refer to a bean as @name.");
        }
        Class<?> type = environment.beans().typeOf(bean.name());
        return type == null ? check.problem(environment.beans().whyMissing(bean.name())) : admitted(type, bean.text());
    }

    Class<?> type(Operand.TypeName type) {
        if (use == ExpressionUse.RULE) {
            return offLimits("T(...)");
        }
        try {
            if (ClassUtils.resolvePrimitiveClassName(type.name()) == null) {
                new StandardTypeLocator(environment.classLoader()).findType(type.name());
            }
            return Object.class;
        } catch (EvaluationException e) {
            return check.problem("There is no type " + type.name() + ". Write its full name.");
        }
    }

    private Class<?> admitted(Class<?> type, String way) {
        return use == ExpressionUse.RULE && OffLimits.type(type)
                ? offLimits(way + ", which leads to a " + type.getSimpleName())
                : type;
    }

    Class<?> offLimits(String what) {
        return check.problem(OffLimits.refusal(what));
    }
}
