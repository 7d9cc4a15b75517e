package dev.authz.core.identity;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.faultsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.Table;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoleHierarchyTest {

    @TestFactory
    Stream<DynamicTest> anAuthorityImpliesThoseBelowIt() {
        RoleHierarchy hierarchy = RoleHierarchy.of("A > B > C", "\n ROLE_B>ROLE_D \n\n C > E\nD > E");
        return Table.of(
                """
ROLE_A | ROLE_A | true
ROLE_A | ROLE_E | true
ROLE_A | ROLE_D | true
ROLE_A | C | true
A | C | true
A | ROLE_C | false
ROLE_C | ROLE_B | false
ROLE_C | ROLE_D | false
ROLE_a | ROLE_B | false
""",
                row -> assertThat(hierarchy.holds(Authentication.of("lisi", row[0]), row[1]))
                        .hasToString(row[2]));
    }

    @TestFactory
    Stream<DynamicTest> aFaultyLineIsRefused() {
        return Table.of(
                """
A | Write one chain
A > | Write one chain
A >> B | Write one chain
A < B | Write one chain
A > B, C | Write one chain
A > B C > D | Write one chain
A > A | cycle: ROLE_A > ROLE_A.
A > ROLE_A | cycle: ROLE_A > ROLE_A.
A > B > C > ROLE_A | cycle: ROLE_A > ROLE_B > ROLE_C > ROLE_A.
""",
                row -> assertThat(faultsOf(() -> RoleHierarchy.of(row[0])))
                        .singleElement()
                        .asString()
                        .contains(row[1]));
    }

    @Test
    void everyFaultIsReportedWithItsLine() {
        assertThatThrownBy(() -> RoleHierarchy.of("A > B", "C", "B > A"))
                .hasMessageContainingAll("2 problems", "line 2  role-hierarchy: C", "line 3  role-hierarchy: B > A");
    }

    @Test
    void aRoleIsTheSameWithOrWithoutItsPrefix() {
        assertThat(Stream.of("A", "G_A").map(RoleHierarchy.of("G_", List.of())::role))
                .containsOnly("G_A");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ROLE_", "G_", ""})
    void theAnonymousCallerHasItsRoleUnderAnyPrefix(String prefix) {
        RoleHierarchy hierarchy = RoleHierarchy.of(prefix, List.of("ANONYMOUS > GUEST"));
        assertThat(hierarchy.holds(ANONYMOUS, hierarchy.role("ANONYMOUS"))).isTrue();
        assertThat(hierarchy.holds(ANONYMOUS, hierarchy.role("GUEST"))).isTrue();
        assertThat(hierarchy.holds(LISI, hierarchy.role("GUEST"))).isFalse();
    }
}
