package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.move.AccessReader.Untranslatable;
import dev.authz.core.expression.internal.check.ExpressionCheck;
import dev.authz.core.expression.internal.syntax.BuiltInFunction;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Operand.Compound;
import dev.authz.core.expression.internal.syntax.Operand.Subject;
import dev.authz.core.expression.internal.syntax.Step;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.util.ClassUtils;

/**
 * The allow-list of what an expression may contain to mean the same in Spring Security and in authz. Each method throws
 * {@link Untranslatable} for a node that is not on the list.
 *
 * @param tryOnExamples throws if the two libraries answer a call such as {@code hasRole('A')} differently for some caller
 */
record SameMeaning(ExpressionSettings settings, Consumer<Operand.FunctionCall> tryOnExamples) {
    private static final Set<BuiltInFunction> COMPUTABLE = Set.of(
            BuiltInFunction.HAS_ROLE,
            BuiltInFunction.HAS_ANY_ROLE,
            BuiltInFunction.HAS_AUTHORITY,
            BuiltInFunction.HAS_ANY_AUTHORITY);
    private static final Set<Compound.Kind> OPERATORS =
            Set.of(Compound.Kind.LIST, Compound.Kind.SUM, Compound.Kind.DEFAULT, Compound.Kind.MATCHES);
    private static final List<String> REQUEST_PROPERTIES = List.of("""
            method requestURI requestURL contextPath servletPath pathInfo queryString scheme protocol secure contentType
            contentLength cookies locale dispatcherType parameterMap remoteAddr remoteHost remotePort localAddr localName
            localPort serverName serverPort""".split("\\s+"));
    private static final Set<String> REQUEST_METHODS = Set.of(
            "getHeader",
            "getHeaders",
            "getIntHeader",
            "getParameter",
            "getParameterValues",
            "getAttribute",
            "isSecure");
    private static final String NOT_LISTED = "is not known to mean the same in authz";
    private static final String OTHER_CALLER = "would read authz's caller in place of Spring Security's token";

    void condition(Condition condition) {
        if (condition instanceof Condition.SignIn || condition instanceof Condition.HoldsAny) {
            Operand.FunctionCall call = ((Condition.BuiltIn) condition).call();
            require(
                    !call.function().takesRoles() || settings.hasSamePrefix(),
                    call,
                    "would follow authz's role prefix");
            tryOnExamples.accept(call);
        } else if (condition instanceof Condition.Compare compare) {
            comparison(compare);
        } else if (condition instanceof Condition.Contains contains) {
            value(contains.value(), false);
        } else if (condition instanceof Condition.Opaque opaque) {
            truthValue(opaque.value());
        } else if (condition instanceof Condition.And and) {
            and.parts().forEach(this::condition);
        } else if (condition instanceof Condition.Or or) {
            or.parts().forEach(this::condition);
        } else if (condition instanceof Condition.Not not) {
            condition(not.inner());
        } else if (condition instanceof Condition.FromAddress from) {
            address(from);
        } else if (!(condition instanceof Condition.Constant)) {
            throw new Untranslatable(condition.text() + " " + NOT_LISTED);
        }
    }

    static void address(Condition.FromAddress from) {
        require(!from.isMappedIpv4(), from.call(), "would be read as a range of IPv4 addresses");
    }

    /** Spring Security takes text such as "yes" for true, and authz does not. A bean's result is taken on trust. */
    private void truthValue(Operand operand) {
        if (operand instanceof Compound choice && choice.kind() == Compound.Kind.CHOICE) {
            choice.parts().forEach(part -> condition(Condition.of(part)));
            return;
        }
        value(operand, false);
        require(
                typeOf(operand) == Boolean.class || startOf(operand) instanceof Operand.Bean,
                operand,
                "is not known to be true or false");
    }

    private void comparison(Condition.Compare compare) {
        Operand left = compare.left().shortened();
        Operand right = compare.right().shortened();
        if (left.isNull() || right.isNull()) {
            compare.parts().stream()
                    .filter(side -> !side.is(Subject.Kind.AUTHENTICATION))
                    .forEach(side -> value(side, false));
            return;
        }
        // This idiom differs only for a user of that very name, who then gets what anybody gets.
        if (compare.isEquality()
                && left.is(Subject.Kind.PRINCIPAL)
                && Operand.textsAmong(List.of(right)).contains("anonymousUser")) {
            return;
        }
        value(left, false);
        value(right, false);
        requireAlike(compare.value(), typeOf(left), typeOf(right));
    }

    private static void requireAlike(Operand comparison, Class<?> left, Class<?> right) {
        require(
                (left == right && (left == String.class || left == Boolean.class))
                        || (Number.class.isAssignableFrom(left) && Number.class.isAssignableFrom(right)),
                comparison,
                "compares values that are not known to have one type, and authz converts text where Spring Security does not");
    }

    /**
     * Checks an operand whose value is used.
     *
     * @param forBean whether the value goes to a bean, which is copied with a comment that says that it was not checked
     */
    private void value(Operand written, boolean forBean) {
        Operand operand = written.shortened();
        if (operand instanceof Operand.Test test) {
            condition(test.condition());
        } else if (operand instanceof Operand.FunctionCall call) {
            function(call);
        } else if (operand instanceof Operand.Path path) {
            path(path, forBean);
        } else if (operand instanceof Operand.Bean) {
            if (!settings.resolvesBeans()) {
                throw new Untranslatable(operand.text() + " fails in Spring Security, whose handler knows no beans");
            }
        } else if (operand instanceof Subject) {
            require(!operand.is(Subject.Kind.AUTHENTICATION), operand, OTHER_CALLER);
            require(
                    !operand.is(Subject.Kind.REQUEST) || settings.hasSameRequestRoles(),
                    operand,
                    "would answer isUserInRole by authz's role hierarchy and prefix");
        } else if (operand instanceof Compound choice && choice.kind() == Compound.Kind.CHOICE) {
            condition(Condition.of(choice.parts().get(0)));
            choice.parts().subList(1, 3).forEach(branch -> value(branch, forBean));
        } else if (operand instanceof Compound compound && OPERATORS.contains(compound.kind())) {
            compound.parts().forEach(part -> value(part, forBean));
        } else if (operand instanceof Operand.Variable variable) {
            require(!variable.isSpelsOwn(), operand, OTHER_CALLER);
        } else {
            require(operand instanceof Operand.Literal, operand, NOT_LISTED);
        }
    }

    /** No example can show what a computed role or authority will be, so the hierarchies must be the same. */
    private void function(Operand.FunctionCall call) {
        Condition condition = Condition.of(call);
        if (!(condition instanceof Condition.Opaque)) {
            condition(condition);
            return;
        }
        require(COMPUTABLE.contains(call.function()), call, NOT_LISTED);
        require(!call.function().takesRoles() || settings.hasSamePrefix(), call, "would follow authz's role prefix");
        require(settings.hasSameHierarchy(), call, "would follow authz's role hierarchy");
        call.arguments().forEach(argument -> value(argument, false));
    }

    private void path(Operand.Path path, boolean forBean) {
        Operand start = path.start();
        Step first = path.steps().get(0);
        if (start.is(Subject.Kind.AUTHENTICATION)) {
            require(first.reads("name"), path, OTHER_CALLER);
            require(
                    settings.hasSameAnonymousName(),
                    path,
                    "would get the name anonymousUser for this chain's anonymous caller");
        } else if (start.is(Subject.Kind.REQUEST)) {
            request(path, first);
        } else if (start.is(Subject.Kind.PRINCIPAL)) {
            require(forBean || typeOf(path) != Object.class, path, "reads what not every principal has");
        } else {
            require(!(start instanceof Operand.Scope), path, OTHER_CALLER);
            value(start, forBean);
        }
        // Only what goes to or comes from a bean may be followed past the types that are known.
        boolean trusted = start instanceof Operand.Bean || (forBean && start.is(Subject.Kind.PRINCIPAL));
        for (int i = 0; i < path.steps().size(); i++) {
            require(trusted || elementsBefore(path, i) != Object.class, path, "reads from a value of unknown type");
            step(path, i, forBean || start instanceof Operand.Bean);
        }
    }

    private void request(Operand.Path path, Step first) {
        String method = first instanceof Step.Call call ? call.name() : "";
        if (method.equals("isUserInRole")) {
            require(settings.hasSameRequestRoles(), path, "would follow authz's role hierarchy and prefix");
        } else if (first.reads("remoteUser") || first.reads("userPrincipal")) {
            require(
                    settings.requestKnowsCaller(),
                    path,
                    "asks the container for the user, since this chain has servletApi off");
        } else if (first.reads("session") || method.equals("getSession")) {
            // Where there is no session, Spring Security makes one and authz does not. Neither then has an attribute.
            require(
                    path.steps().size() > 1
                            && path.steps().get(1) instanceof Step.Call next
                            && next.name().equals("getAttribute"),
                    path,
                    "reads more of the session than an attribute, and authz never makes a session");
        } else {
            require(
                    REQUEST_METHODS.contains(method)
                            || REQUEST_PROPERTIES.stream().anyMatch(first::reads),
                    path,
                    NOT_LISTED);
        }
    }

    private void step(Operand.Path path, int position, boolean forBean) {
        Step step = path.steps().get(position);
        if (step instanceof Step.Call call && position == 0 && path.start() instanceof Operand.Bean bean) {
            for (int i = 0; i < call.arguments().size(); i++) {
                beanArgument(path, bean, call, i);
            }
        } else if (step instanceof Step.Call call) {
            call.arguments().forEach(argument -> value(argument, forBean));
            if (call.compares() && call.arguments().size() == 1) {
                requireAlike(
                        path,
                        elementsBefore(path, position),
                        typeOf(call.arguments().get(0)));
            }
        } else if (step instanceof Step.Index index) {
            if (!index.bareWord()) {
                value(index.key(), forBean);
            }
        } else {
            require(step instanceof Step.Property, path, NOT_LISTED);
        }
    }

    /** The caller and their authorities become Spring Security's objects only for a parameter that asks for those. */
    private void beanArgument(Operand.Path path, Operand.Bean bean, Step.Call call, int position) {
        Operand argument = call.arguments().get(position);
        boolean isCaller = argument.is(Subject.Kind.AUTHENTICATION);
        boolean isAuthorities = argument instanceof Operand.Path read
                && read.start().is(Subject.Kind.AUTHENTICATION)
                && read.steps().size() == 1
                && read.last().reads("authorities");
        if (!isCaller && !isAuthorities) {
            value(argument, true);
        } else if (!parametersOf(bean, call, position)
                .allMatch(type -> isCaller
                        ? settings.environment().bridge().takesToken(type.toClass())
                        : type.asCollection().getGeneric().toClass() == GrantedAuthority.class)) {
            throw new Untranslatable(path.text() + " would get another object for " + argument.text()
                    + ". Declare that parameter as an Authentication or a Collection<? extends GrantedAuthority>");
        }
    }

    /** The parameter at this position in each overload. The rule has compiled, so the bean exists. */
    private Stream<ResolvableType> parametersOf(Operand.Bean bean, Step.Call call, int position) {
        Class<?> type = Objects.requireNonNull(settings.environment().beans().typeOf(bean.name()));
        List<ResolvableType> parameters = Stream.of(
                        ClassUtils.getUserClass(type).getMethods())
                .filter(method -> method.getName().equals(call.name()) && !method.isBridge())
                .map(method -> position < method.getParameterCount()
                        ? ResolvableType.forMethodParameter(method, position)
                        : ResolvableType.NONE)
                .toList();
        return parameters.isEmpty() ? Stream.of(ResolvableType.NONE) : parameters.stream();
    }

    /** The type of what a step is called on. A list of string literals counts as text. */
    private Class<?> elementsBefore(Operand.Path path, int position) {
        if (position > 0) {
            return typeOf(path.upTo(position));
        }
        return path.start() instanceof Compound list
                        && list.kind() == Compound.Kind.LIST
                        && Operand.textsAmong(list.parts()).size()
                                == list.parts().size()
                ? String.class
                : typeOf(path.start());
    }

    /** Object stands for a type that is not known. The principal is taken to be a UserDetails. */
    private Class<?> typeOf(Operand operand) {
        if (operand instanceof Compound compound) {
            Predicate<Operand> isText = part -> typeOf(part) == String.class;
            return switch (compound.kind()) {
                case SUM -> compound.parts().stream().anyMatch(isText) ? String.class : Object.class;
                case DEFAULT -> compound.parts().stream().allMatch(isText) ? String.class : Object.class;
                case MATCHES -> Boolean.class;
                default -> Object.class;
            };
        }
        // The sandbox may refuse a method of what a bean returns, which shows only when the rule runs.
        if (operand instanceof Operand.Path path
                && path.start() instanceof Operand.Bean
                && path.steps().size() > 1) {
            return Object.class;
        }
        return ExpressionCheck.typeInRule(
                operand.shortened(), settings.environment(), Map.of("principal", UserDetails.class));
    }

    private static Operand startOf(Operand operand) {
        return operand instanceof Operand.Path path ? path.start() : operand;
    }

    private static void require(boolean same, Operand part, String otherwise) {
        if (!same) {
            throw new Untranslatable(
                    part.text() + " " + otherwise + ". If that is right, copy the expression as it is");
        }
    }
}
