package dev.authz.core.identity;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AuthenticationTest {

    @Test
    void theAuthoritiesCannotChangeAfterwards() {
        List<String> given = new ArrayList<>(List.of("b", "a", "b"));
        Authentication caller = Authentication.of("lisi", given);
        given.add("c");
        assertThat(caller.getAuthorities()).containsExactly("b", "a").isUnmodifiable();
    }

    @Test
    void aCopyChangesOneThing() {
        Authentication copy = LISI.remembered().withPrincipal(7).withAuthorities(List.of("a"));
        assertThat(List.of(copy.getName(), copy.getPrincipal(), copy.getAuthorities(), copy.isRememberMe()))
                .isEqualTo(List.of("lisi", 7, Set.of("a"), true));
    }

    @Test
    void anAnonymousCallerCannotBeRemembered() {
        assertThat(ANONYMOUS.remembered().isAuthenticated()).isFalse();
    }

    @Test
    void callersAreEqualOnlyInEveryPart() {
        assertThat(Authentication.of("lisi", "ROLE_r2"))
                .isEqualTo(LISI)
                .hasSameHashCodeAs(LISI)
                .isNotIn(
                        LISI.remembered(),
                        LISI.withPrincipal(7),
                        LISI.withAuthorities(List.of()),
                        Authentication.of("wangwu", "ROLE_r2").withPrincipal(LISI.getPrincipal()));
    }
}
