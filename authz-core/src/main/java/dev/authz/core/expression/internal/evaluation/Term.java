package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import dev.authz.core.vote.internal.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A condition made ready to run. A term that is false serves as the verdict that says so, so a denial allocates nothing. */
abstract class Term extends Verdict {
    final ExpressionEnvironment environment;
    private final Condition condition;
    private volatile @Nullable String text;

    Term(Condition condition, ExpressionEnvironment environment) {
        super(Vote.DENY);
        this.condition = condition;
        this.environment = environment;
    }

    /**
     * The term for a condition that has passed the check at load.
     *
     * @param negated whether an odd number of negations stands above the condition
     */
    static Term of(Condition condition, ExpressionUse use, ExpressionEnvironment environment, boolean negated) {
        if (condition instanceof Condition.Constant constant) {
            return new BuiltInTerms.Constant(constant, environment);
        }
        if (condition instanceof Condition.SignIn signIn) {
            return new BuiltInTerms.SignIn(signIn, environment);
        }
        if (condition instanceof Condition.HoldsAny holds) {
            return new BuiltInTerms.HoldsAny(holds, environment);
        }
        if (condition instanceof Condition.FromAddress from) {
            return new BuiltInTerms.FromAddress(from, environment);
        }
        if (condition instanceof Condition.Not not) {
            return new LogicTerms.Not(not, environment, of(not.inner(), use, environment, !negated));
        }
        if (condition instanceof Condition.And and) {
            return new LogicTerms.And(and, environment, ofEach(and.parts(), use, environment, negated));
        }
        if (condition instanceof Condition.Or or) {
            return new LogicTerms.Or(or, environment, ofEach(or.parts(), use, environment, negated));
        }
        return new ValueTerm((Condition.OnValues) condition, use, environment, negated);
    }

    private static Term[] ofEach(
            List<Condition> parts, ExpressionUse use, ExpressionEnvironment environment, boolean negated) {
        return parts.stream().map(part -> of(part, use, environment, negated)).toArray(Term[]::new);
    }

    /** Returns null if this term holds, and otherwise the part of it that failed. */
    abstract @Nullable Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings);

    /** The value as far as the caller alone settles it. Reads no request and calls no bean. */
    abstract Truth foresee(Authentication caller);

    final String text() {
        String known = text;
        if (known == null) {
            known = condition.text();
            text = known;
        }
        return known;
    }

    @Override
    public final String reason(List<ConfigAttribute> shown) {
        return Text.clipped(text()) + " is false";
    }

    @Override
    public final List<String> wanted(List<ConfigAttribute> shown) {
        return NamedAuthorities.wanted(Constants.fold(condition, environment), environment.hierarchy());
    }
}
