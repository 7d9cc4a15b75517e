package dev.authz.core.expression.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.SpelNodeImpl;
import org.springframework.expression.spel.standard.SpelExpression;

/** A part of an expression that SpEL evaluates. */
final class SpelTerm extends Term {
    private final SpelExpression expression;
    private final Site site;
    private final Surroundings surroundings;
    private final List<String> authorities;

    SpelTerm(SpelNode node, Site site, Surroundings surroundings, List<String> authorities) {
        this.expression = new SpelExpression(node.toStringAST(), (SpelNodeImpl) node, Syntax.INTERPRETED);
        this.site = site;
        this.surroundings = surroundings;
        this.authorities = authorities;
    }

    @Override
    @Nullable
    Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
        Object value = expression.getValue(new Evaluation(site, surroundings, caller, invocation, bindings));
        // SpEL would convert "yes" or "1" to true, and such text may come from the caller.
        if (value instanceof Boolean holds) {
            return holds ? null : this;
        }
        throw new IllegalStateException(text() + " gave "
                + (value == null ? "null" : "a " + value.getClass().getName()) + " and not true or false");
    }

    @Override
    Truth foresee(Authentication caller) {
        return Truth.UNKNOWN;
    }

    @Override
    String text() {
        return expression.getExpressionString();
    }

    @Override
    List<String> authorities() {
        return authorities;
    }
}
