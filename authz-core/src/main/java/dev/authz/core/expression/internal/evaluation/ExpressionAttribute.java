package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.internal.Verdict;
import org.jspecify.annotations.Nullable;

/** An expression in the place where it is used, which says how to read its variables. */
public final class ExpressionAttribute implements ConfigAttribute {
    private final Expression expression;
    private final Term term;
    private final Verdict holds;
    private final Bindings bindings;

    public ExpressionAttribute(Expression expression, Bindings bindings) {
        this.expression = expression;
        this.term = expression.term;
        this.holds = expression.holds;
        this.bindings = bindings;
    }

    public Expression expression() {
        return expression;
    }

    public Verdict judge(@Nullable Authentication caller, Invocation invocation) {
        Term failed = term.failing(caller, invocation, bindings);
        return failed == null ? holds : failed;
    }

    @Override
    public String getAttribute() {
        return expression.text;
    }

    @Override
    public boolean isExpression() {
        return true;
    }

    @Override
    public String toString() {
        return expression.text;
    }
}
