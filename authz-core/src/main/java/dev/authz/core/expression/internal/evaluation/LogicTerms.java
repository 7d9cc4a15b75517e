package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.Reading;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The terms that join other terms. They evaluate left to right and stop early, as SpEL does. */
final class LogicTerms {
    private LogicTerms() {}

    private abstract static class Junction extends Term {
        final Term[] parts;
        private final String operator;

        Junction(List<Term> parts, String operator) {
            this.parts = parts.toArray(Term[]::new);
            this.operator = operator;
        }

        @Override
        String text() {
            return Arrays.stream(parts).map(LogicTerms::nested).collect(Collectors.joining(operator));
        }

        @Override
        List<String> authorities() {
            return Arrays.stream(parts)
                    .flatMap(part -> part.authorities().stream())
                    .toList();
        }

        @Override
        public List<String> wanted(List<ConfigAttribute> shown) {
            return Arrays.stream(parts)
                    .flatMap(part -> part.wanted(shown).stream())
                    .toList();
        }
    }

    static final class And extends Junction {
        And(List<Term> parts) {
            super(parts, " and ");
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
        <T> T read(Reading<T> reading) {
            return Arrays.stream(parts).map(part -> part.read(reading)).reduce(reading.constant(true), reading::and);
        }

        @Override
        Truth foresee(Authentication caller) {
            return Arrays.stream(parts).map(part -> part.foresee(caller)).reduce(Truth.TRUE, Truth::and);
        }
    }

    static final class Or extends Junction {
        Or(List<Term> parts) {
            super(parts, " or ");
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
        <T> T read(Reading<T> reading) {
            return Arrays.stream(parts).map(part -> part.read(reading)).reduce(reading.constant(false), reading::or);
        }

        @Override
        Truth foresee(Authentication caller) {
            return Arrays.stream(parts)
                    .map(part -> part.foresee(caller).not())
                    .reduce(Truth.TRUE, Truth::and)
                    .not();
        }
    }

    static final class Not extends Term {
        private final Term inner;

        Not(Term inner) {
            this.inner = inner;
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            return inner.failing(caller, invocation, bindings) == null ? this : null;
        }

        @Override
        <T> T read(Reading<T> reading) {
            return reading.not(inner.read(reading));
        }

        @Override
        Truth foresee(Authentication caller) {
            return inner.foresee(caller).not();
        }

        @Override
        String text() {
            return "!" + nested(inner);
        }

        @Override
        List<String> authorities() {
            return inner.authorities();
        }

        @Override
        public List<String> wanted(List<ConfigAttribute> shown) {
            return List.of();
        }
    }

    private static String nested(Term term) {
        return term instanceof Junction ? "(" + term.text() + ")" : term.text();
    }
}
