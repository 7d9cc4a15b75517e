package dev.authz.core.expression.internal.syntax;

import dev.authz.core.expression.internal.syntax.Condition.Relation;
import dev.authz.core.expression.internal.syntax.Operand.Compound;
import dev.authz.core.expression.internal.syntax.Operand.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Assign;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.ConstructorReference;
import org.springframework.expression.spel.ast.Elvis;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.Indexer;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.InlineMap;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpDec;
import org.springframework.expression.spel.ast.OpInc;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OpPlus;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.ast.OperatorMatches;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.Projection;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.QualifiedIdentifier;
import org.springframework.expression.spel.ast.Selection;
import org.springframework.expression.spel.ast.Ternary;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.expression.spel.ast.VariableReference;

/** Builds our tree from SpEL's. There is one builder for each object that SpEL may look a bare name up on. */
enum TreeBuilder {
    /** A bare name is one of authz's words, such as {@code principal}. */
    ON_ROOT,
    /** Inside a selection or projection, a bare name is a member of the element. */
    ON_ELEMENT;

    private static final Map<Class<?>, Compound.Kind> COMPOUNDS = Map.of(
            InlineList.class, Compound.Kind.LIST,
            OpPlus.class, Compound.Kind.SUM,
            Ternary.class, Compound.Kind.CHOICE,
            Elvis.class, Compound.Kind.DEFAULT,
            OperatorMatches.class, Compound.Kind.MATCHES,
            ConstructorReference.class, Compound.Kind.NEW,
            Assign.class, Compound.Kind.ASSIGNMENT,
            OpInc.class, Compound.Kind.ASSIGNMENT,
            OpDec.class, Compound.Kind.ASSIGNMENT,
            FunctionReference.class, Compound.Kind.SPEL_FUNCTION);

    Operand operand(SpelNode node) {
        Source source = new Source(node);
        if (node instanceof Literal literal) {
            return new Operand.Literal(literal.getLiteralValue().getValue(), source);
        }
        if (node instanceof VariableReference) {
            return new Operand.Variable(source.text().substring(1), source);
        }
        if (node instanceof BeanReference bean) {
            return new Operand.Bean(bean.getName(), source);
        }
        if (node instanceof TypeReference || node instanceof QualifiedIdentifier) {
            return new Operand.TypeName(
                    (node instanceof TypeReference ? node.getChild(0) : node).toStringAST(), source);
        }
        if (node instanceof CompoundExpression) {
            return path(SpelSyntax.operands(node), source);
        }
        Condition condition = condition(node);
        if (condition != null) {
            return new Operand.Test(condition, source);
        }
        Step step = step(node);
        return step != null ? bareName(step, source) : compound(node);
    }

    private List<Operand> operands(SpelNode node) {
        return SpelSyntax.operands(node).stream().map(this::operand).toList();
    }

    private @Nullable Condition condition(SpelNode node) {
        if (node instanceof OpAnd || node instanceof OpOr || node instanceof OperatorNot) {
            List<Condition> parts = operands(node).stream().map(Condition::of).toList();
            return node instanceof OpAnd
                    ? new Condition.And(parts)
                    : node instanceof OpOr ? new Condition.Or(parts) : new Condition.Not(parts.get(0));
        }
        for (Relation relation : Relation.values()) {
            if (node instanceof Operator operator && operator.getOperatorName().equals(relation.symbol)) {
                List<Operand> sides = operands(node);
                return new Condition.Compare(sides.get(0), relation, sides.get(1), new Source(node));
            }
        }
        return null;
    }

    /** Brackets around the first links, as in {@code (a.b).c}, change nothing, so the path has them as its own. */
    private Operand path(List<SpelNode> links, Source source) {
        Operand first = operand(links.get(0));
        List<Step> steps = new ArrayList<>(first instanceof Operand.Path inner ? inner.steps() : List.of());
        for (SpelNode link : links.subList(1, links.size())) {
            Step step = step(link);
            steps.add(step != null ? step : new Step.Jump(operand(link)));
        }
        return new Operand.Path(
                first instanceof Operand.Path inner ? inner.start() : first, List.copyOf(steps), source);
    }

    private @Nullable Step step(SpelNode node) {
        if (node instanceof PropertyOrFieldReference property) {
            return new Step.Property(property.getName(), property.isNullSafe(), new Source(node));
        }
        if (node instanceof MethodReference call) {
            return new Step.Call(call.getName(), operands(node), call.isNullSafe());
        }
        if (node instanceof Indexer) {
            // SpEL evaluates a key on the root, even inside a selection.
            return new Step.Index(
                    ON_ROOT.operand(node.getChild(0)), node.getChild(0) instanceof PropertyOrFieldReference);
        }
        return node instanceof Selection || node instanceof Projection
                ? new Step.Each(ON_ELEMENT.operand(node.getChild(0)))
                : null;
    }

    /** A step with nothing before it. */
    private Operand bareName(Step step, Source source) {
        if (this == ON_ROOT && step instanceof Step.Property property) {
            Subject.Kind subject = Subject.Kind.named(property.name());
            BuiltInFunction function = BuiltInFunction.named(property.name());
            if (subject != null) {
                return new Subject(subject, source);
            }
            if (function != null && function.takes(0)) {
                return new Operand.FunctionCall(function, property.name(), List.of(), source);
            }
        }
        if (this == ON_ROOT && step instanceof Step.Call call) {
            BuiltInFunction function = BuiltInFunction.named(call.name());
            if (function != null) {
                return new Operand.FunctionCall(function, call.name(), call.arguments(), source);
            }
        }
        return new Operand.Path(new Operand.Scope(source), List.of(step), source);
    }

    private Operand compound(SpelNode node) {
        List<SpelNode> children = SpelSyntax.operands(node);
        List<Operand> parts = IntStream.range(0, children.size())
                // A bare word before the colon of {key: value} is text, and is not evaluated.
                .filter(i -> !(node instanceof InlineMap
                        && i % 2 == 0
                        && children.get(i) instanceof PropertyOrFieldReference))
                .mapToObj(i -> operand(children.get(i)))
                .toList();
        return new Compound(COMPOUNDS.getOrDefault(node.getClass(), Compound.Kind.OTHER), parts, new Source(node));
    }
}
