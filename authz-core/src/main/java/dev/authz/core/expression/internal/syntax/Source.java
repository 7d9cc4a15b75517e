package dev.authz.core.expression.internal.syntax;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.expression.Expression;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.SpelNodeImpl;
import org.springframework.expression.spel.standard.SpelExpression;

/** The piece of SpEL that a node was made from. It can be printed and run, but not looked into. */
public final class Source {
    private final SpelNode node;

    Source(SpelNode node) {
        this.node = node;
    }

    /** The piece as SpEL prints it, which is the same however it was spaced and quoted. */
    public String text() {
        return node.toStringAST();
    }

    /** Tells apart two pieces that print alike, as {@code 1} and {@code 1L} do. */
    public String shape() {
        return kindsIn(node).collect(Collectors.joining(" "));
    }

    private static Stream<String> kindsIn(SpelNode node) {
        return Stream.concat(
                Stream.of(node.getClass().getSimpleName()),
                SpelSyntax.operands(node).stream().flatMap(Source::kindsIn));
    }

    /** The piece as an expression of its own, for SpEL to evaluate. */
    public Expression bySpel() {
        return new SpelExpression(text(), (SpelNodeImpl) node, SpelSyntax.INTERPRETED);
    }
}
