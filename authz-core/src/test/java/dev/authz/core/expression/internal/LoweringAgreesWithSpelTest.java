package dev.authz.core.expression.internal;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.authorizer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Authorizer;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.springframework.expression.spel.standard.SpelExpressionParser;

class LoweringAgreesWithSpelTest {
    private static final RoleHierarchy HIERARCHY = RoleHierarchy.of("ROLE_A > ROLE_B > ROLE_C", "ROLE_B > ROLE_D");
    private static final Map<String, Set<String>> IMPLIED =
            Map.of("ROLE_A", Set.of("ROLE_B", "ROLE_C", "ROLE_D"), "ROLE_B", Set.of("ROLE_C", "ROLE_D"));

    @Property(seed = "31", tries = 800)
    void anExpressionGivesWhatSpelGives(
            @ForAll("expressions") String text, @ForAll("callers") List<Authentication> callers) {
        var reference = new SpelExpressionParser().parseExpression(text);
        // A ternary is never lowered, so the second rule sends the same text through the engine's own SpEL root.
        Authorizer authorizer = authorizer(
                        Rule.path("/lowered").access(text), Rule.path("/spel").access("(" + text + ") ? true : false"))
                .roleHierarchy(HIERARCHY)
                .build();
        Expression compiled = Expression.compile(
                text,
                ExpressionUse.RULE,
                new ExpressionEnvironment(HIERARCHY, Beans.of(Map.of()), null, null, null),
                problem -> {});
        for (Authentication caller : callers) {
            boolean expected = reference.getValue(new Reference(caller), Boolean.class);
            assertThat(authorizer.decide("GET", "/lowered", caller, "10.1.2.3").isGranted())
                    .as("lowered for %s", caller)
                    .isEqualTo(expected);
            assertThat(authorizer.decide("GET", "/spel", caller, "10.1.2.3").isGranted())
                    .as("SpEL for %s", caller)
                    .isEqualTo(expected);
            assertThat(compiled.foresee(caller)).isIn(Truth.UNKNOWN, expected ? Truth.TRUE : Truth.FALSE);
            assertThat(new SpelExpressionParser()
                            .parseExpression(compiled.canonical())
                            .getValue(new Reference(caller)))
                    .as(compiled.canonical())
                    .isEqualTo(expected);
        }
    }

    @Provide
    Arbitrary<String> expressions() {
        return nested(3);
    }

    private static Arbitrary<String> nested(int depth) {
        Arbitrary<String> name = Arbitraries.of(
                "'A'",
                "'B'",
                "\"C\"",
                "'ROLE_B'",
                "'ROLE_D'",
                "'read'",
                "'it''s'",
                "'CN=A,OU=B'",
                "'ANONYMOUS'",
                "'ROLE_' + 'C'");
        Arbitrary<String> leaf = Arbitraries.oneOf(
                Arbitraries.of(
                                "permitAll",
                                "denyAll",
                                "permitAll()",
                                "denyAll()",
                                "true",
                                "false",
                                "authenticated",
                                "isAuthenticated()",
                                "anonymous",
                                "isAnonymous()",
                                "rememberMe",
                                "isRememberMe()",
                                "fullyAuthenticated",
                                "isFullyAuthenticated()",
                                "authentication.name == 'lisi'",
                                "hasIpAddress('10.0.0.0/8')",
                                "hasIpAddress('::1')")
                        .map(text -> text.contains("==") ? "(" + text + ")" : text),
                Combinators.combine(Arbitraries.of("hasRole", "hasAuthority"), name)
                        .as((function, argument) -> function + "(" + argument + ")"),
                Combinators.combine(
                                Arbitraries.of("hasAnyRole", "hasAllRoles", "hasAnyAuthority", "hasAllAuthorities"),
                                name.list().ofMinSize(1).ofMaxSize(3))
                        .as((function, arguments) -> function + "(" + String.join(", ", arguments) + ")"));
        if (depth == 0) {
            return leaf;
        }
        Arbitrary<String> inner = nested(depth - 1);
        return Arbitraries.oneOf(
                leaf,
                Combinators.combine(Arbitraries.of("!", "not ", "!!", ""), inner)
                        .as((operator, operand) -> operator + "(" + operand + ")"),
                Combinators.combine(inner, Arbitraries.of(" and ", " or ", " && ", " || ", " AND ", " or !"), inner)
                        .as((left, operator, right) -> left + operator + right));
    }

    @Provide
    Arbitrary<List<Authentication>> callers() {
        Arbitrary<Authentication> full = Combinators.combine(
                        Arbitraries.of("lisi", "wangwu"),
                        Arbitraries.of("ROLE_A", "ROLE_B", "ROLE_C", "ROLE_D", "A", "read", "it's")
                                .set()
                                .ofMaxSize(3))
                .as(Authentication::of);
        return Arbitraries.oneOf(full, full.map(Authentication::remembered), Arbitraries.just(ANONYMOUS))
                .list()
                .ofSize(5);
    }

    public static final class Reference {
        public final boolean permitAll = true;
        public final boolean denyAll = false;
        public final Authentication authentication;

        Reference(Authentication authentication) {
            this.authentication = authentication;
        }

        public boolean permitAll() {
            return true;
        }

        public boolean denyAll() {
            return false;
        }

        public boolean isAnonymous() {
            return authentication.equals(ANONYMOUS);
        }

        public boolean isAuthenticated() {
            return !isAnonymous();
        }

        public boolean isRememberMe() {
            return authentication.isRememberMe();
        }

        public boolean isFullyAuthenticated() {
            return isAuthenticated() && !isRememberMe();
        }

        public boolean hasIpAddress(String range) {
            return range.startsWith("10.");
        }

        public boolean hasAuthority(String wanted) {
            return authentication.getAuthorities().stream()
                    .anyMatch(held -> held.equals(wanted)
                            || IMPLIED.getOrDefault(held, Set.of()).contains(wanted));
        }

        public boolean hasRole(String role) {
            return hasAuthority("ROLE_" + role.replaceFirst("^ROLE_", ""));
        }

        public boolean hasAnyAuthority(String... wanted) {
            return Stream.of(wanted).anyMatch(this::hasAuthority);
        }

        public boolean hasAllAuthorities(String... wanted) {
            return Stream.of(wanted).allMatch(this::hasAuthority);
        }

        public boolean hasAnyRole(String... wanted) {
            return Stream.of(wanted).anyMatch(this::hasRole);
        }

        public boolean hasAllRoles(String... wanted) {
            return Stream.of(wanted).allMatch(this::hasRole);
        }
    }
}
