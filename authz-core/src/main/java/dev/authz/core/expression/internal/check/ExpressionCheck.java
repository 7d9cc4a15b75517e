package dev.authz.core.expression.internal.check;

import dev.authz.core.expression.internal.Comparisons;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.check.MemberCheck.Receiver;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Step;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Supertypes;
import dev.authz.core.text.internal.Text;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Resolves at load every name in one expression, following types as far as they are declared. Object stands for a type that
 * is known only at run time. A method's parameter {@code scope} is the type that a bare name is looked up on: the root, or an
 * element inside a selection.
 */
public final class ExpressionCheck {
    private static final Class<?> ROOT = ExpressionRoot.class;
    private static final Class<?> UNKNOWN = Object.class;

    private final CheckResult check = new CheckResult();
    private final ExpressionUse use;
    private final ExpressionEnvironment environment;
    private final VocabularyCheck vocabulary;
    private final MemberCheck members;
    private final Map<String, Class<?>> declared;

    private ExpressionCheck(ExpressionUse use, ExpressionEnvironment environment, Map<String, Class<?>> declared) {
        this.declared = declared;
        this.use = use;
        this.environment = environment;
        this.vocabulary = new VocabularyCheck(use, environment, check);
        this.members = new MemberCheck(use, environment, check);
    }

    /**
     * Checks a condition.
     *
     * @param declared the types that are known for some names, such as {@code #id} and {@code returnObject}
     */
    public static CheckResult of(
            Condition condition, ExpressionUse use, ExpressionEnvironment environment, Map<String, Class<?>> declared) {
        ExpressionCheck walk = new ExpressionCheck(use, environment, declared);
        walk.condition(condition, ROOT);
        return walk.check;
    }

    /** The type of an operand in a rule, or Object if declared types do not show it. */
    public static Class<?> typeInRule(
            Operand operand, ExpressionEnvironment environment, Map<String, Class<?>> declared) {
        return new ExpressionCheck(ExpressionUse.RULE, environment, declared).typeOf(operand, ROOT);
    }

    private void condition(Condition condition, Class<?> scope) {
        if (condition instanceof Condition.And and) {
            and.parts().forEach(part -> condition(part, scope));
        } else if (condition instanceof Condition.Or or) {
            or.parts().forEach(part -> condition(part, scope));
        } else if (condition instanceof Condition.Not not) {
            condition(not.inner(), scope);
        } else if (condition instanceof Condition.BuiltIn builtIn) {
            typeOf(builtIn.call(), scope);
        } else if (condition instanceof Condition.Compare compare) {
            comparison(compare, typesOf(compare.parts(), scope));
        } else if (condition instanceof Condition.OnValues test) {
            requireBoolean(test.value(), typeOf(test.value(), scope));
        }
    }

    private void requireBoolean(Operand operand, Class<?> type) {
        if (type != Boolean.class && type != UNKNOWN) {
            check.problem(Text.clipped(operand.text()) + " gives "
                    + (type == Void.class ? "nothing" : "a " + type.getSimpleName())
                    + " and not true or false. "
                    + (Supertypes.include(type, "org.springframework.security.authorization.AuthorizationResult")
                            ? "Add .granted, or turn on @EnableMethodSecurity."
                            : "Compare it with something, or use a function such as hasRole('ADMIN')."));
        }
    }

    /** Refuses the slips that show without any declared type, such as a path variable compared with a number. */
    private void comparison(Condition.Compare compare, List<Class<?>> sides) {
        String literal =
                Operand.textsAmong(compare.parts()).stream().findFirst().orElse(null);
        if (Comparisons.areNeverEqual(sides.get(0), sides.get(1), literal)) {
            check.neverEqual.add(
                    Text.clipped(compare.text()) + " compares a " + sides.get(0).getSimpleName() + " with a "
                            + sides.get(1).getSimpleName()
                            + " that it can never equal. Check the spelling of a constant, or compare a property such as the name.");
        }
        if (!sides.contains(String.class)) {
            return;
        }
        if (sides.contains(Authentication.class)) {
            check.problem(
                    Text.clipped(compare.text()) + " compares text with the whole caller. Write authentication.name.");
        } else if (sides.stream().anyMatch(side -> side == Boolean.class || Number.class.isAssignableFrom(side))) {
            check.problem(
                    Text.clipped(compare.text())
                            + " compares text with a number or truth value, which never match. Path variables and parameters of the request are text"
                            + (compare.isEquality()
                                    ? ": quote the other side, as in '1'."
                                    : ", and quoted text is ordered letter by letter, so that '10' < '2'. Pass it to a bean method that takes a number, as in @limits.allows(#id)."));
        }
    }

    private List<Class<?>> typesOf(List<Operand> operands, Class<?> scope) {
        return operands.stream()
                .<Class<?>>map(operand -> typeOf(operand, scope))
                .toList();
    }

    /** Checks an operand, and returns its type. */
    private Class<?> typeOf(Operand operand, Class<?> scope) {
        if (operand instanceof Operand.Literal literal) {
            return literal.value() == null ? Void.class : literal.value().getClass();
        } else if (operand instanceof Operand.Variable variable) {
            return variable(variable, scope);
        } else if (operand instanceof Operand.Subject subject) {
            return rootProperty(subject.kind().word);
        } else if (operand instanceof Operand.Bean bean) {
            return members.bean(bean);
        } else if (operand instanceof Operand.TypeName type) {
            return members.type(type);
        } else if (operand instanceof Operand.FunctionCall call) {
            typesOf(call.arguments(), scope);
            return vocabulary.call(call.function(), call.name(), call.arguments());
        } else if (operand instanceof Operand.Path path) {
            return path(path, scope);
        } else if (operand instanceof Operand.Test test) {
            condition(test.condition(), scope);
            return Boolean.class;
        }
        return operand instanceof Operand.Compound compound ? compound(compound, scope) : scope;
    }

    private Class<?> variable(Operand.Variable variable, Class<?> current) {
        Class<?> usual = switch (variable.name()) {
            case "root" -> ROOT;
            case "this" -> current;
            default -> use == ExpressionUse.RULE ? String.class : UNKNOWN;
        };
        return declared.getOrDefault(variable.text(), usual);
    }

    private Class<?> rootProperty(String name) {
        Class<?> given = declared.get(name);
        return given != null ? given : vocabulary.rootProperty(name);
    }

    private Class<?> compound(Operand.Compound compound, Class<?> scope) {
        if (compound.kind() == Operand.Compound.Kind.ASSIGNMENT) {
            return check.problem("An expression may not assign. To compare, write ==.");
        }
        if (compound.kind() == Operand.Compound.Kind.SPEL_FUNCTION) {
            return check.problem(
                    "There is no function " + Text.clipped(compound.text()) + ". Only variables start with #.");
        }
        if (compound.kind() == Operand.Compound.Kind.NEW && use == ExpressionUse.RULE) {
            return members.offLimits("new");
        }
        typesOf(compound.parts(), scope);
        return UNKNOWN;
    }

    private Class<?> path(Operand.Path path, Class<?> scope) {
        Class<?> type = typeOf(path.start(), scope);
        Receiver known = path.start() instanceof Operand.Bean
                ? Receiver.BEAN
                : path.start() instanceof Operand.Scope ? Receiver.OPEN : receiverOf(type);
        boolean onOurAuthorities = false;
        for (Step step : path.steps()) {
            if (onOurAuthorities && step instanceof Step.Each) {
                checkElementsAreText(step);
            }
            Class<?> owner = followed(type);
            type = step(step, owner, known, scope);
            known = receiverOf(type);
            onOurAuthorities = owner == Authentication.class && type == Set.class;
        }
        return followed(type);
    }

    private Receiver receiverOf(Class<?> type) {
        return type == environment.requestType() || Modifier.isFinal(type.getModifiers())
                ? Receiver.EXACT
                : Receiver.OPEN;
    }

    /** Optional is final, but SpEL's safe navigation looks inside it. An array has a length that reflection does not show. */
    private static Class<?> followed(Class<?> type) {
        return type == Optional.class || type.isArray() ? UNKNOWN : type;
    }

    private void checkElementsAreText(Step selection) {
        if (selection.find(Step.class).anyMatch(step -> step.reads("authority"))) {
            check.alwaysFailing.add(
                    "Each of authentication.authorities is text, and has no property authority, so this always denies. Write #this in its place, or use hasAuthority.");
        }
    }

    private Class<?> step(Step step, Class<?> owner, Receiver known, Class<?> scope) {
        if (step instanceof Step.Property property) {
            return owner == ROOT ? rootProperty(property.name()) : members.property(owner, property.name(), known);
        } else if (step instanceof Step.Call call) {
            List<Class<?>> arguments = typesOf(call.arguments(), scope);
            return owner == ROOT ? vocabulary.call(call) : members.method(owner, call.name(), arguments, known);
        } else if (step instanceof Step.Jump jump) {
            return typeOf(jump.target(), owner);
        } else if (step instanceof Step.Each each) {
            typeOf(each.body(), UNKNOWN);
        } else if (step instanceof Step.Index index
                && members.mayIndex(owner, index.key(), known)
                && !index.bareWord()) {
            typeOf(index.key(), ROOT);
        }
        return UNKNOWN;
    }
}
