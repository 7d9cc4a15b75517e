package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.check.ExpressionCheck;
import dev.authz.core.expression.internal.syntax.BuiltInFunction;
import dev.authz.core.expression.internal.syntax.IpRange;
import dev.authz.core.expression.internal.syntax.SpelSyntax;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BooleanLiteral;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;

/** Turns a checked syntax tree into terms, which are plain Java wherever that is possible. */
final class Lowering {
    private Lowering() {}

    static Term lower(SpelNode node, ExpressionUse use, ExpressionEnvironment environment, boolean negated) {
        if (node instanceof OpAnd || node instanceof OpOr || node instanceof OperatorNot) {
            List<Term> parts = SpelSyntax.operands(node).stream()
                    .map(part -> lower(part, use, environment, negated != (node instanceof OperatorNot)))
                    .toList();
            return node instanceof OpAnd
                    ? new LogicTerms.And(parts)
                    : node instanceof OpOr ? new LogicTerms.Or(parts) : new LogicTerms.Not(parts.get(0));
        }
        if (node instanceof BooleanLiteral literal) {
            return Boolean.TRUE.equals(literal.getLiteralValue().getValue())
                    ? BuiltInTerms.Constant.PERMIT_ALL
                    : BuiltInTerms.Constant.DENY_ALL;
        }
        BuiltInFunction function = node instanceof MethodReference call
                ? BuiltInFunction.named(call.getName())
                : node instanceof PropertyOrFieldReference property ? BuiltInFunction.named(property.getName()) : null;
        List<String> literals = SpelSyntax.literals(node);
        Term lowered = function != null && literals.size() == node.getChildCount()
                ? lower(function, literals, environment.hierarchy())
                : null;
        if (lowered != null) {
            return lowered;
        }
        Supplier<@Nullable Term> settled = () -> {
            List<String> texts = SpelSyntax.operands(node).stream()
                    .flatMap(argument -> Stream.ofNullable(Constants.textOf(argument, environment)))
                    .toList();
            return function == null || function == BuiltInFunction.HAS_IP_ADDRESS || texts.size() < node.getChildCount()
                    ? null
                    : lower(function, texts, environment.hierarchy());
        };
        return new SpelTerm(
                node,
                use,
                environment,
                List.copyOf(ExpressionCheck.of(node, use, environment).authorities),
                negated,
                function == null ? () -> null : settled);
    }

    /** The plain predicate for a call with literal arguments, or null if only SpEL can evaluate it. */
    private static @Nullable Term lower(BuiltInFunction function, List<String> arguments, RoleHierarchy hierarchy) {
        String call = function.spelling
                + arguments.stream()
                        .map(argument -> "'" + argument.replace("'", "''") + "'")
                        .collect(Collectors.joining(", ", "(", ")"));
        return switch (function) {
            case PERMIT_ALL -> BuiltInTerms.Constant.PERMIT_ALL;
            case DENY_ALL -> BuiltInTerms.Constant.DENY_ALL;
            case AUTHENTICATED -> new BuiltInTerms.SignIn(function.spelling, Authentication::isAuthenticated);
            case ANONYMOUS -> new BuiltInTerms.SignIn(function.spelling, Authentication::isAnonymous);
            case FULLY_AUTHENTICATED ->
                new BuiltInTerms.SignIn(function.spelling, Authentication::isFullyAuthenticated);
            case REMEMBER_ME -> new BuiltInTerms.SignIn(function.spelling, Authentication::isRememberMe);
            case HAS_AUTHORITY, HAS_ANY_AUTHORITY, HAS_ROLE, HAS_ANY_ROLE ->
                new BuiltInTerms.HoldsAny(call, function.authorities(arguments, hierarchy), hierarchy);
            case HAS_ALL_AUTHORITIES -> lowerEach(BuiltInFunction.HAS_AUTHORITY, arguments, hierarchy);
            case HAS_ALL_ROLES -> lowerEach(BuiltInFunction.HAS_ROLE, arguments, hierarchy);
            case HAS_IP_ADDRESS -> new BuiltInTerms.FromAddress(call, IpRange.parse(arguments.get(0)));
            case HAS_PERMISSION -> null;
        };
    }

    private static Term lowerEach(BuiltInFunction function, List<String> arguments, RoleHierarchy hierarchy) {
        return new LogicTerms.And(arguments.stream()
                .map(argument -> Objects.requireNonNull(lower(function, List.of(argument), hierarchy)))
                .toList());
    }
}
