package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Invocation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The terms that join other terms. They evaluate left to right and stop early, as SpEL does. */
final class LogicTerms {
    private LogicTerms() {}

    static final class And extends Term {
        private final Term[] parts;

        And(Condition.And condition, ExpressionEnvironment environment, Term[] parts) {
            super(condition, environment);
            this.parts = parts;
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            for (Term part : parts) {
                Term failed = part.failing(caller, invocation, bindings);
                if (failed != null) {
                    return failed;
                }
            }
            return null;
        }

        @Override
        Truth foresee(Authentication caller) {
            return Arrays.stream(parts).map(part -> part.foresee(caller)).reduce(Truth.TRUE, Truth::and);
        }
    }

    static final class Or extends Term {
        private final Term[] parts;

        Or(Condition.Or condition, ExpressionEnvironment environment, Term[] parts) {
            super(condition, environment);
            this.parts = parts;
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            for (Term part : parts) {
                if (part.failing(caller, invocation, bindings) == null) {
                    return null;
                }
            }
            return this;
        }

        @Override
        Truth foresee(Authentication caller) {
            return Arrays.stream(parts).map(part -> part.foresee(caller)).reduce(Truth.FALSE, Truth::or);
        }
    }

    static final class Not extends Term {
        private final Term inner;

        Not(Condition.Not condition, ExpressionEnvironment environment, Term inner) {
            super(condition, environment);
            this.inner = inner;
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            return inner.failing(caller, invocation, bindings) == null ? this : null;
        }

        @Override
        Truth foresee(Authentication caller) {
            return inner.foresee(caller).not();
        }
    }
}
