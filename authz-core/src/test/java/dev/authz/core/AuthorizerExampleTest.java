package dev.authz.core;

import static dev.authz.core.Fixtures.authorizer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.Rule;
import org.junit.jupiter.api.Test;

class AuthorizerExampleTest {

    @Test
    void decidesRequestsFromPlainJava() {
        Authorizer authorizer = Authorizer.builder()
                .roleHierarchy(RoleHierarchy.of("ADMIN > STAFF"))
                .rule(Rule.path("/reports/**").access("hasRole('STAFF')"))
                .rule(Rule.path("/users/{name}").access("#name == authentication.name"))
                .rule(Rule.path("/**").method("GET").access("permitAll"))
                .build();
        Authentication lisi = Authentication.of("lisi", "ROLE_ADMIN");

        assertThat(authorizer.decide("GET", "/reports/2024", lisi).isGranted()).isTrue();
        assertThat(authorizer.decide("PUT", "/users/lisi", lisi).isGranted()).isTrue();

        Decision decision = authorizer.decide("GET", "/reports/2024", Authentication.of("wangwu", "ROLE_GUEST"));
        assertThat(decision.isGranted()).isFalse();
        assertThat(decision.explain()).contains("hasRole('STAFF') is false; wangwu holds ROLE_GUEST");
    }
}
