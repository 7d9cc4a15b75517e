package dev.authz.core.expression.internal;

import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.identity.Authentication;
import dev.authz.core.internal.Spelling;
import dev.authz.core.internal.Text;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.expression.EvaluationException;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Assign;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.ConstructorReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.Indexer;
import org.springframework.expression.spel.ast.InlineMap;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpDec;
import org.springframework.expression.spel.ast.OpEQ;
import org.springframework.expression.spel.ast.OpGE;
import org.springframework.expression.spel.ast.OpGT;
import org.springframework.expression.spel.ast.OpInc;
import org.springframework.expression.spel.ast.OpLE;
import org.springframework.expression.spel.ast.OpLT;
import org.springframework.expression.spel.ast.OpNE;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.Projection;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.Selection;
import org.springframework.expression.spel.ast.StringLiteral;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.support.StandardTypeLocator;
import org.springframework.util.ClassUtils;

/**
 * Resolves at load every name in one expression, following types as far as they are declared. Object stands for a type
 * that is known only at run time.
 */
final class Resolution {
    private static final Class<?> ROOT = ExpressionRoot.class;
    private static final Class<?> UNKNOWN = Object.class;

    final Set<String> problems = new LinkedHashSet<>();
    final Set<String> variables = new LinkedHashSet<>();
    final List<String> authorities = new ArrayList<>();

    private final Site site;
    private final Surroundings surroundings;

    Resolution(Site site, Surroundings surroundings) {
        this.site = site;
        this.surroundings = surroundings;
    }

    void checkCondition(SpelNode node) {
        condition(node, ROOT);
    }

    private void condition(SpelNode node, Class<?> scope) {
        Class<?> type = typeOf(node, scope, scope, false);
        if (type != Boolean.class && type != UNKNOWN) {
            problem(Text.clipped(node.toStringAST()) + " gives "
                    + (type == Void.class ? "nothing" : "a " + type.getSimpleName())
                    + " and not true or false. Compare it with something, or use a function such as hasRole('ADMIN').");
        }
    }

    /**
     * Checks one node and returns its type.
     *
     * @param receiver the type that a property or method is looked up on
     * @param scope the type that a bare name means: the root, or an element inside a selection
     * @param exact whether the receiver can have no members beyond those of its declared type
     */
    private Class<?> typeOf(SpelNode node, Class<?> receiver, Class<?> scope, boolean exact) {
        List<SpelNode> operands = Syntax.operands(node);
        if (node instanceof CompoundExpression) {
            return chain(operands, scope);
        } else if (node instanceof Literal literal) {
            Object value = literal.getLiteralValue().getValue();
            return value == null ? Void.class : value.getClass();
        } else if (node instanceof OpAnd || node instanceof OpOr || node instanceof OperatorNot) {
            operands.forEach(operand -> condition(operand, scope));
            return Boolean.class;
        } else if (node instanceof PropertyOrFieldReference property) {
            return receiver == ROOT ? rootProperty(property.getName()) : property(receiver, property.getName(), exact);
        } else if (node instanceof MethodReference call) {
            List<Class<?>> arguments = typesOf(operands, scope);
            return receiver == ROOT ? function(call) : method(receiver, call, arguments, exact);
        } else if (node instanceof VariableReference) {
            String name = node.toStringAST().substring(1);
            variables.add(name);
            return name.equals("root")
                    ? ROOT
                    : name.equals("this") ? receiver : site == Site.RULE ? String.class : UNKNOWN;
        } else if (node instanceof BeanReference) {
            return bean(node.toStringAST());
        } else if (node instanceof Indexer) {
            return index(receiver, operands.get(0), exact);
        } else if (node instanceof Selection || node instanceof Projection) {
            typeOf(operands.get(0), UNKNOWN, UNKNOWN, false);
            return UNKNOWN;
        } else if (node instanceof TypeReference || node instanceof ConstructorReference) {
            return typeUse(node, operands, scope);
        } else if (node instanceof Assign || node instanceof OpInc || node instanceof OpDec) {
            return problem("An expression may not assign. To compare, write ==.");
        } else if (node instanceof FunctionReference) {
            return problem(
                    "There is no function " + Text.clipped(node.toStringAST()) + ". Only variables start with #.");
        }
        if (node instanceof OpEQ
                || node instanceof OpNE
                || node instanceof OpLT
                || node instanceof OpLE
                || node instanceof OpGT
                || node instanceof OpGE) {
            return comparison(node, typesOf(operands, scope));
        }
        for (int i = 0; i < operands.size(); i++) {
            boolean mapKey =
                    node instanceof InlineMap && i % 2 == 0 && operands.get(i) instanceof PropertyOrFieldReference;
            if (!mapKey) {
                typeOf(operands.get(i), scope, scope, false);
            }
        }
        return UNKNOWN;
    }

    private List<Class<?>> typesOf(List<SpelNode> operands, Class<?> scope) {
        return operands.stream()
                .<Class<?>>map(operand -> typeOf(operand, scope, scope, false))
                .toList();
    }

    /** SpEL finds text unequal to any number, so {@code #id != 1} would always hold. */
    private Class<?> comparison(SpelNode node, List<Class<?>> sides) {
        if (sides.contains(String.class)) {
            if (sides.contains(Authentication.class)) {
                problem(Text.clipped(node.toStringAST())
                        + " compares text with the whole caller. Write authentication.name.");
            } else if (sides.stream().anyMatch(side -> side == Boolean.class || Number.class.isAssignableFrom(side))) {
                problem(
                        Text.clipped(node.toStringAST())
                                + " compares text with a number or truth value, which never match. Path variables and parameters of the request are text: quote the other side, as in '1'.");
            }
        }
        return Boolean.class;
    }

    private Class<?> chain(List<SpelNode> links, Class<?> scope) {
        Class<?> type = scope;
        boolean exact = false;
        for (SpelNode link : links) {
            type = typeOf(link, type, scope, exact);
            exact = link instanceof BeanReference
                    || type == surroundings.requestType()
                    || Modifier.isFinal(type.getModifiers());
            // Optional is final, but SpEL's safe navigation looks inside it.
            type = type == Optional.class || type.isArray() ? UNKNOWN : type;
        }
        return type;
    }

    private Class<?> rootProperty(String name) {
        Word word = Word.named(name);
        if (word != null) {
            return word.fewestArguments == 0
                    ? Boolean.class
                    : problem(name + " is a function. Write " + name + "('...').");
        }
        Class<?> requestType = surroundings.requestType();
        return switch (name) {
            case "authentication" -> Authentication.class;
            case "principal" -> UNKNOWN;
            case "request" ->
                site == Site.RULE && requestType != null
                        ? requestType
                        : problem(
                                "request exists only in the URL rules of a servlet application. Pass what you need as a parameter or variable.");
            case "returnObject" ->
                site == Site.AFTER_CALL ? UNKNOWN : problem("returnObject exists only in @PostAuthorize.");
            default -> problem("There is no name " + name + "." + hintForName(name));
        };
    }

    private String hintForName(String name) {
        if (name.startsWith("IS_AUTHENTICATED_") || name.startsWith("ROLE_")) {
            return " It is an attribute: write it " + (site == Site.RULE ? "under \"attributes\"" : "in @Secured")
                    + ", or use a function such as hasRole('ADMIN') or authenticated.";
        }
        List<String> valid = new ArrayList<>(Word.names());
        valid.addAll(List.of("authentication", "principal", site == Site.RULE ? "request" : "returnObject"));
        String nearest = Spelling.didYouMean(name, valid);
        return nearest.isEmpty()
                ? " Write text as '" + name + "', a variable as #" + name + " and a bean as @" + name + "."
                : nearest;
    }

    private Class<?> function(MethodReference call) {
        Word word = Word.named(call.getName());
        if (word == null) {
            String nearest = Spelling.didYouMean(call.getName(), Word.names());
            return problem("There is no function " + call.getName() + "."
                    + (nearest.isEmpty() ? " Call your own logic as @bean.method(...)." : nearest));
        }
        int count = call.getChildCount();
        if (count < word.fewestArguments || count > word.mostArguments) {
            return problem(call.getName() + " takes " + arity(word) + ", not " + count + ".");
        }
        List<String> literals = Syntax.literals(call);
        List<String> named = word.authorities(literals, surroundings.hierarchy());
        authorities.addAll(named);
        if (!named.isEmpty() && literals.stream().anyMatch(String::isBlank)) {
            problem(call.getName() + " is given an empty name. Name the role or authority.");
        }
        if (!named.isEmpty()) {
            literals.forEach(this::checkName);
        }
        if (word == Word.HAS_PERMISSION && surroundings.permissions() == null) {
            problem("hasPermission needs a bean of type " + PermissionEvaluator.class.getName()
                    + ", and there is none. Declare one." + surroundings.beans().hintForMissing());
        }
        if (word == Word.HAS_IP_ADDRESS) {
            checkAddresses(literals);
        }
        return Boolean.class;
    }

    /** Nobody holds such a name, which under a negation would let everybody in. An LDAP name may have commas. */
    private void checkName(String name) {
        if (name.contains(",") && !name.contains("=")) {
            problem("'" + name + "' would be read as one name. Quote each on its own, as in hasAnyRole('A', 'B').");
        } else if (site != Site.RULE && name.contains("${")) {
            problem("A placeholder in an annotation is not filled in, so '" + name
                    + "' would be taken literally. Read the setting in a bean.");
        }
    }

    private static String arity(Word word) {
        return switch (word) {
            case HAS_ROLE -> "1 argument (for several, use hasAnyRole or hasAllRoles)";
            case HAS_AUTHORITY -> "1 argument (for several, use hasAnyAuthority or hasAllAuthorities)";
            case HAS_PERMISSION -> "2 or 3 arguments";
            default ->
                (word.mostArguments > word.fewestArguments ? "at least " : "")
                        + Text.count(word.fewestArguments, "argument");
        };
    }

    private void checkAddresses(List<String> literals) {
        if (site != Site.RULE) {
            problem("hasIpAddress exists only in URL rules. Move the check to one.");
        }
        try {
            literals.forEach(IpRange::parse);
        } catch (IllegalArgumentException e) {
            problem(String.valueOf(e.getMessage()));
        }
    }

    private Class<?> property(Class<?> owner, String name, boolean exact) {
        Class<?> type = Members.property(owner, name);
        if (site == Site.RULE
                && (OffLimits.member(name)
                        || (OffLimits.action(owner, name)
                                && !Members.methods(owner, name, 0).isEmpty()))) {
            return offLimits(name);
        }
        if (type == null) {
            return exact && owner != UNKNOWN
                    ? problem(owner.getSimpleName() + " has no property " + name + "." + hintForProperty(owner, name))
                    : UNKNOWN;
        }
        List<Method> getters = Members.getters(owner, name);
        if (site == Site.RULE && !getters.isEmpty() && getters.stream().noneMatch(OffLimits::callable)) {
            return offLimits(uncallable(getters.get(0)));
        }
        return admitted(type, name);
    }

    private static String hintForProperty(Class<?> owner, String name) {
        String nearest = Spelling.didYouMean(name, Members.propertyNames(owner));
        return nearest.isEmpty() && owner == Authentication.class
                ? " It has name, principal and authorities."
                : nearest;
    }

    private Class<?> method(Class<?> owner, MethodReference call, List<Class<?>> arguments, boolean exact) {
        String name = call.getName();
        List<Method> found = Members.methods(owner, name, call.getChildCount());
        if (site == Site.RULE && (OffLimits.member(name) || (OffLimits.action(owner, name) && !found.isEmpty()))) {
            return offLimits(name + "()");
        }
        if (found.isEmpty()) {
            if (!exact || owner == UNKNOWN) {
                return UNKNOWN;
            }
            Set<String> names = Members.methodNames(owner);
            return problem(owner.getSimpleName() + " has no public method " + name
                    + (names.contains(name)
                            ? " that takes " + Text.count(call.getChildCount(), "argument") + "."
                            : "." + Spelling.didYouMean(name, names)));
        }
        if (site == Site.RULE && found.stream().noneMatch(OffLimits::callable)) {
            return offLimits(uncallable(found.get(0)));
        }
        int caller = arguments.indexOf(Authentication.class);
        if (exact
                && caller >= 0
                && found.stream().noneMatch(method -> Members.mayTake(method, caller, Authentication.class))) {
            return problem(owner.getSimpleName() + "." + name + " cannot take authentication as argument "
                    + (caller + 1) + ". Declare that parameter as " + Authentication.class.getName() + ".");
        }
        return admitted(Members.resultOf(found), name + "()");
    }

    private static String uncallable(Method method) {
        return (Modifier.isStatic(method.getModifiers()) ? "the static method " : "") + method.getName() + "()";
    }

    private Class<?> bean(String reference) {
        if (reference.startsWith("&")) {
            return problem("An expression may not use the factory " + reference + ". Refer to a bean as @name.");
        }
        String name = reference.substring(1).replace("'", "");
        Class<?> type = surroundings.beans().typeOf(name);
        return type == null ? problem(surroundings.beans().whyMissing(name)) : admitted(type, reference);
    }

    private Class<?> index(Class<?> owner, SpelNode key, boolean exact) {
        boolean container =
                owner == String.class || Map.class.isAssignableFrom(owner) || Collection.class.isAssignableFrom(owner);
        if (site == Site.RULE && !container) {
            String name = key instanceof StringLiteral literal
                    ? String.valueOf(literal.getLiteralValue().getValue())
                    : key.toStringAST();
            if (OffLimits.member(name)) {
                return offLimits("['" + name + "']");
            }
            if (owner != UNKNOWN && exact) {
                return problem(owner.getSimpleName() + " is not a map or a list. Name its property after a dot.");
            }
        }
        // A bare word is the key itself when the owner turns out to be a map.
        if (!(key instanceof PropertyOrFieldReference)) {
            typeOf(key, ROOT, ROOT, false);
        }
        return UNKNOWN;
    }

    private Class<?> typeUse(SpelNode node, List<SpelNode> operands, Class<?> scope) {
        if (site == Site.RULE) {
            return offLimits(node instanceof TypeReference ? "T(...)" : "new");
        }
        operands.stream().skip(1).forEach(operand -> typeOf(operand, scope, scope, false));
        String name = operands.get(0).toStringAST();
        try {
            if (ClassUtils.resolvePrimitiveClassName(name) == null) {
                new StandardTypeLocator(surroundings.classLoader()).findType(name);
            }
            return UNKNOWN;
        } catch (EvaluationException e) {
            return problem("There is no type " + name + ". Write its full name.");
        }
    }

    private Class<?> admitted(Class<?> type, String way) {
        return site == Site.RULE && OffLimits.type(type)
                ? offLimits(way + ", which leads to a " + type.getSimpleName())
                : type;
    }

    private Class<?> offLimits(String what) {
        return problem("A rule may not use " + what + ". " + OffLimits.REMEDY);
    }

    private Class<?> problem(String message) {
        problems.add(message);
        return UNKNOWN;
    }
}
