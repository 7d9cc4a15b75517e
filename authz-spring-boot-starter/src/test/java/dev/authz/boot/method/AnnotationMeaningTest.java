package dev.authz.boot.method;

import static dev.authz.boot.method.Contexts.allows;
import static dev.authz.boot.method.Contexts.assertNeeds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.MethodCall;
import dev.authz.core.method.PostAuthorize;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.method.Secured;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.security.core.parameters.P;
import org.springframework.stereotype.Component;

class AnnotationMeaningTest {
    @DenyAll
    static class Lists {
        @RolesAllowed({"A", "ROLE_B"})
        void allowed() {}

        @PermitAll
        @Secured({"ROLE_A", "ROLE_B"})
        void secured() {}

        @PermitAll
        void open() {}

        void closed() {}
    }

    @ParameterizedTest
    @CsvSource({"affirmative,true", "consensus,true", "unanimous,false"})
    void rolesAllowedIsAnyOfWhileSecuredFollowsTheStrategy(String strategy, boolean oneRoleWillDo) {
        Contexts.with(Lists.class)
                .withPropertyValues("authz.strategy=" + strategy)
                .run(context -> {
                    Lists bean = context.getBean(Lists.class);
                    assertThat(Stream.of("A", "B", "C").filter(role -> allows(bean::allowed, "ROLE_" + role)))
                            .containsExactly("A", "B");
                    assertThat(allows(bean::secured, "ROLE_B")).isEqualTo(oneRoleWillDo);
                    assertThat(allows(bean::secured, "ROLE_A", "ROLE_B")).isTrue();
                    assertThat(allows(bean::open)).isTrue();
                    assertThat(allows(bean::closed, "ROLE_A")).isFalse();
                });
    }

    @Test
    void theRoleHierarchyHolds() {
        Contexts.with(Lists.class)
                .withPropertyValues("authz.role-hierarchy=C > A")
                .run(context -> {
                    assertThat(allows(context.getBean(Lists.class)::allowed, "ROLE_C"))
                            .isTrue();
                    assertThat(allows(context.getBean(Lists.class)::secured, "ROLE_C"))
                            .isTrue();
                });
    }

    @Test
    void aThreadWithoutACallerIsDeniedAndToldWhy() {
        Contexts.with(Lists.class).run(context -> {
            assertThatThrownBy(context.getBean(Lists.class)::allowed)
                    .isInstanceOfSatisfying(
                            AccessDeniedException.class,
                            denial -> assertThat(
                                            denial.getDecision().orElseThrow().explain())
                                    .contains(
                                            "DENIED",
                                            "Lists.allowed",
                                            "no caller at all",
                                            "SecurityContextHolder.runAs"));
            context.getBean(Lists.class).open();
        });
    }

    @Component("numbers")
    static class Numbers {
        public boolean isEven(int number) {
            return number % 2 == 0;
        }
    }

    static class Expressions {
        @PreAuthorize("#owner == authentication.name")
        void byName(String owner) {}

        @PreAuthorize("#p1 == principal.username")
        void byPosition(int first, String second) {}

        @PreAuthorize("@numbers.isEven(#number) and T(java.lang.Math).abs(#number) < 10")
        void byBeanAndType(int number) {}

        @PreAuthorize("hasPermission(#target, 'read')")
        void byPermission(String target) {}

        @PreAuthorize("#text.length() > 0")
        void failing(String text) {}

        @PostAuthorize("returnObject == authentication.name")
        String byResult(String result) {
            return result;
        }
    }

    private final ApplicationContextRunner expressions = Contexts.with(Expressions.class, Numbers.class)
            .withBean(
                    PermissionEvaluator.class,
                    () -> (caller, target, permission) -> caller.holdsDirectly(target + ":" + permission));

    @Test
    void expressionsSeeParametersResultsBeansTypesAndPermissions() {
        expressions.run(context -> {
            Expressions bean = context.getBean(Expressions.class);
            assertThat(Stream.of("lisi", "wangwu", null).filter(name -> allows(() -> bean.byName(name))))
                    .containsExactly("lisi");
            assertThat(Stream.of("lisi", "wangwu").filter(name -> allows(() -> bean.byPosition(0, name))))
                    .containsExactly("lisi");
            assertThat(Stream.of("lisi", "wangwu").filter(name -> allows(() -> bean.byResult(name))))
                    .containsExactly("lisi");
            assertThat(Stream.of(-2, 3, 12).filter(number -> allows(() -> bean.byBeanAndType(number))))
                    .containsExactly(-2);
            assertThat(Stream.of("a", "b").filter(target -> allows(() -> bean.byPermission(target), "a:read")))
                    .containsExactly("a");
            assertThat(Stream.of("x", null).filter(text -> allows(() -> bean.failing(text))))
                    .containsExactly("x");
        });
    }

    @Test
    void aDenialNamesTheAnnotationAndItsPlaceButNotInItsMessage() {
        expressions.run(context -> assertThatThrownBy(() -> SecurityContextHolder.runAs(
                        Authentication.of("lisi", "r3"),
                        () -> context.getBean(Expressions.class).byName("secret")))
                .hasMessage("Access is denied.")
                .isInstanceOfSatisfying(
                        AccessDeniedException.class,
                        denial -> assertThat(denial.getDecision().orElseThrow().explain())
                                .contains(
                                        "for lisi: @PreAuthorize(\"#owner == authentication.name\")",
                                        "Expressions.byName(String)",
                                        "lisi holds r3")
                                .doesNotContain("secret")));
    }

    static class Imported {
        @org.springframework.security.access.prepost.PreAuthorize("hasRole('A')")
        void before() {}

        @org.springframework.security.access.prepost.PostAuthorize("hasRole('B')")
        void after() {}

        @org.springframework.security.access.annotation.Secured("ROLE_C")
        void secured() {}

        @PreAuthorize("#who == 'x'")
        void renamed(@P("who") String name) {}
    }

    @Test
    void springSecuritysAnnotationsAreEnforcedByName() {
        Contexts.with(Imported.class).run(context -> {
            Imported bean = context.getBean(Imported.class);
            assertNeeds("A", bean::before);
            assertNeeds("B", bean::after);
            assertNeeds("C", bean::secured);
            assertThat(Stream.of("x", "y").filter(name -> allows(() -> bean.renamed(name))))
                    .containsExactly("x");
        });
    }

    static class Tenant {
        @Secured("TENANT")
        void read(String tenant) {}
    }

    static class TenantVoter implements AccessDecisionVoter {
        // A voter may itself use secured beans.
        @Autowired
        Tenant unused;

        @Override
        public boolean supports(ConfigAttribute attribute) {
            return attribute.getAttribute().equals("TENANT");
        }

        @Override
        public Vote vote(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
            return caller.holdsDirectly(
                            "tenant:" + ((MethodCall) invocation).getArguments().get(0))
                    ? Vote.GRANT
                    : Vote.DENY;
        }
    }

    @Test
    void aVoterBeanSeesTheCall() {
        Contexts.with(Tenant.class, TenantVoter.class)
                .run(context -> assertThat(Stream.of("a", "b")
                                .filter(tenant -> allows(
                                        () -> context.getBean(Tenant.class).read(tenant), "tenant:b")))
                        .containsExactly("b"));
    }
}
