package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.Reading;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.syntax.IpRange;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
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
        static final Constant PERMIT_ALL = new Constant(true);
        static final Constant DENY_ALL = new Constant(false);

        private final boolean value;

        private Constant(boolean value) {
            this.value = value;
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

        @Override
        <T> T read(Reading<T> reading) {
            return reading.constant(value);
        }

        @Override
        String text() {
            return value ? "permitAll" : "denyAll";
        }
    }

    private abstract static class OnCaller extends Term {
        private final String text;

        OnCaller(String text) {
            this.text = text;
        }

        abstract boolean test(Authentication caller);

        @Override
        final @Nullable Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            return test(BuiltInVoter.callerOf(caller, invocation)) ? null : this;
        }

        @Override
        Truth foresee(Authentication caller) {
            return Truth.of(test(caller));
        }

        @Override
        final String text() {
            return text;
        }
    }

    static final class SignIn extends OnCaller {
        private final Predicate<Authentication> test;

        SignIn(String text, Predicate<Authentication> test) {
            super(text);
            this.test = test;
        }

        @Override
        <T> T read(Reading<T> reading) {
            return reading.signIn(test);
        }

        @Override
        boolean test(Authentication caller) {
            return test.test(caller);
        }
    }

    /** Holds any of some authorities. The hierarchy is folded in at load. */
    static final class HoldsAny extends OnCaller {
        private final List<String> named;
        private final String[] sufficient;
        private final HierarchyGraph graph;

        HoldsAny(String text, List<String> named, RoleHierarchy hierarchy) {
            super(text);
            this.named = named;
            this.graph = IdentityAccess.graphOf(hierarchy);
            this.sufficient = Stream.concat(named.stream(), named.stream().flatMap(name -> graph.above(name).stream()))
                    .distinct()
                    .toArray(String[]::new);
        }

        @Override
        boolean test(Authentication caller) {
            for (String authority : sufficient) {
                if (caller.holdsDirectly(authority)) {
                    return true;
                }
            }
            return graph.foreign() != null && named.stream().anyMatch(name -> graph.isWorkedOutFor(caller, name));
        }

        @Override
        Truth foresee(Authentication caller) {
            return graph.isOpaque() && Arrays.stream(sufficient).noneMatch(caller::holdsDirectly)
                    ? Truth.UNKNOWN
                    : super.foresee(caller);
        }

        @Override
        <T> T read(Reading<T> reading) {
            return reading.holdsAny(named);
        }

        @Override
        List<String> authorities() {
            return named;
        }
    }

    static final class FromAddress extends Term {
        private final String text;
        private final IpRange range;

        FromAddress(String text, IpRange range) {
            this.text = text;
            this.range = range;
        }

        @Override
        @Nullable
        Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
            return range.contains(bindings.remoteAddress(invocation)) ? null : this;
        }

        @Override
        <T> T read(Reading<T> reading) {
            return reading.fromAddress(text, range.network(), range.bits());
        }

        @Override
        Truth foresee(Authentication caller) {
            return Truth.UNKNOWN;
        }

        @Override
        String text() {
            return text;
        }
    }
}
