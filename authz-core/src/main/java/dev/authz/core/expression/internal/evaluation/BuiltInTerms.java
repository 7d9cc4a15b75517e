package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.IpRange;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.HierarchyGraph;
import dev.authz.core.identity.internal.IdentityAccess;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.internal.BuiltInVoter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The built-in functions over literals, as plain Java. */
final class BuiltInTerms {
    private BuiltInTerms() {}

    static final class Constant extends Term {
        private final boolean value;

        Constant(Condition.Constant condition, ExpressionEnvironment environment) {
            super(condition, environment);
            this.value = condition.value();
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            return value ? null : this;
        }

        @Override
        Truth foresee(Authentication caller) {
            return Truth.of(value);
        }
    }

    static final class SignIn extends Term {
        private final Predicate<Authentication> test;

        SignIn(Condition.SignIn condition, ExpressionEnvironment environment) {
            super(condition, environment);
            this.test = condition.test();
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            return test.test(BuiltInVoter.callerOf(caller, invocation)) ? null : this;
        }

        @Override
        Truth foresee(Authentication caller) {
            return Truth.of(test.test(caller));
        }
    }

    /** The authorities that imply a wanted one are looked up once, so a decision does not walk the hierarchy. */
    static final class HoldsAny extends Term {
        private final List<String> named;
        private final String[] sufficient;
        private final HierarchyGraph graph;

        HoldsAny(Condition.HoldsAny condition, ExpressionEnvironment environment) {
            super(condition, environment);
            this.named = condition.authorities(environment.hierarchy());
            this.graph = IdentityAccess.graphOf(environment.hierarchy());
            this.sufficient = Stream.concat(named.stream(), named.stream().flatMap(name -> graph.above(name).stream()))
                    .distinct()
                    .toArray(String[]::new);
        }

        private boolean holdsFor(Authentication caller) {
            for (String authority : sufficient) {
                if (caller.holdsDirectly(authority)) {
                    return true;
                }
            }
            return graph.borrowed() != null && named.stream().anyMatch(name -> graph.isWorkedOutFor(caller, name));
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            return holdsFor(BuiltInVoter.callerOf(caller, invocation)) ? null : this;
        }

        @Override
        Truth foresee(Authentication caller) {
            return graph.isOpaque() && Arrays.stream(sufficient).noneMatch(caller::holdsDirectly)
                    ? Truth.UNKNOWN
                    : Truth.of(holdsFor(caller));
        }
    }

    static final class FromAddress extends Term {
        private final IpRange range;

        FromAddress(Condition.FromAddress condition, ExpressionEnvironment environment) {
            super(condition, environment);
            this.range = condition.range();
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            return range.contains(bindings.remoteAddress(invocation)) ? null : this;
        }

        @Override
        Truth foresee(Authentication caller) {
            return Truth.UNKNOWN;
        }
    }
}
