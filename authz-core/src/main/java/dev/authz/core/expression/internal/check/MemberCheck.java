package dev.authz.core.expression.internal.check;

import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.sandbox.AllowList;
import dev.authz.core.expression.internal.sandbox.OffLimits;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import org.springframework.expression.spel.ast.MethodReference;

/** Checks a bean, or a property or method of a value, and gives its type. */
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
            return receiver != Receiver.OPEN && owner != Object.class
                    ? check.problem(
                            owner.getSimpleName() + " has no property " + name + "." + hintForProperty(owner, name))
                    : Object.class;
        }
        List<Method> getters = MemberLookup.getters(owner, name);
        if (!getters.isEmpty() && !mayCall(owner, getters, receiver)) {
            return offLimits(uncallable(getters.get(0)));
        }
        return admitted(type, name);
    }

    private static String hintForProperty(Class<?> owner, String name) {
        String nearest = Spelling.didYouMean(name, MemberLookup.propertyNames(owner));
        return nearest.isEmpty() && owner == Authentication.class
                ? " It has name, principal and authorities."
                : nearest;
    }

    Class<?> method(Class<?> owner, MethodReference call, List<Class<?>> arguments, Receiver receiver) {
        boolean exact = receiver != Receiver.OPEN;
        String name = call.getName();
        List<Method> found = MemberLookup.methods(owner, name, call.getChildCount());
        if (use == ExpressionUse.RULE && OffLimits.member(name)) {
            return offLimits(name + "()");
        }
        if (found.isEmpty()) {
            if (!exact || owner == Object.class) {
                return Object.class;
            }
            Set<String> names = MemberLookup.methodNames(owner);
            return check.problem(owner.getSimpleName() + " has no public method " + name
                    + (names.contains(name)
                            ? " that takes " + Text.count(call.getChildCount(), "argument") + "."
                            : "." + Spelling.didYouMean(name, names)));
        }
        if (!mayCall(owner, found, receiver)) {
            return offLimits(uncallable(found.get(0)));
        }
        int caller = arguments.indexOf(Authentication.class);
        if (exact
                && caller >= 0
                && found.stream()
                        .noneMatch(method -> MemberLookup.mayTake(method, caller, Authentication.class)
                                || (environment.foreign() != null
                                        && environment.foreign().takesCaller(method.getParameterTypes()[caller])))) {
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

    private boolean mayCall(Class<?> owner, List<Method> overloads, Receiver receiver) {
        return use != ExpressionUse.RULE
                || overloads.stream()
                        .anyMatch(method -> AllowList.of(owner, method).mayPermit(receiver == Receiver.BEAN));
    }

    private static String uncallable(Method method) {
        return (Modifier.isStatic(method.getModifiers()) ? "the static method " : "") + method.getName() + "()";
    }

    Class<?> bean(String reference) {
        if (reference.startsWith("&")) {
            return check.problem("An expression may not use the factory " + reference + ". Refer to a bean as @name.");
        }
        String name = reference.substring(1).replace("'", "");
        Class<?> type = environment.beans().typeOf(name);
        return type == null ? check.problem(environment.beans().whyMissing(name)) : admitted(type, reference);
    }

    private Class<?> admitted(Class<?> type, String way) {
        return use == ExpressionUse.RULE && OffLimits.type(type)
                ? offLimits(way + ", which leads to a " + type.getSimpleName())
                : type;
    }

    Class<?> offLimits(String what) {
        return check.problem("A rule may not use " + what + ". " + OffLimits.REMEDY);
    }
}
