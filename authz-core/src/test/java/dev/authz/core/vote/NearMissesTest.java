package dev.authz.core.vote;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.authorizer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Authorizer;
import dev.authz.core.Table;
import dev.authz.core.identity.Authentication;
import dev.authz.core.web.Rule;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class NearMissesTest {
    private static String misses(Decision decision) {
        return decision.explain()
                .lines()
                .filter(line -> line.startsWith("  Near miss: "))
                .map(line -> line.substring("  Near miss: ".length()))
                .reduce((first, second) -> first + " & " + second)
                .orElse("none");
    }

    @TestFactory
    Stream<DynamicTest> anAuthorityHeldInAllButSpellingIsPointedOut() {
        Authentication caller = Authentication.of("lisi", "ROLE_r2", "read", "edit ");
        return Table.of(
                """
hasRole('R2') | holds "ROLE_r2" where "ROLE_R2" is asked for; letter case and spaces matter
hasAuthority('edit') | holds "edit " where "edit" is asked for; letter case and spaces matter
denyAll or hasAuthority('r2') | holds the role ROLE_r2 where the authority r2 is asked for; hasRole('r2') would ask for the role
hasRole('read') == true | holds the authority read where the role ROLE_read is asked for; hasAuthority('read') would ask for the authority
hasRole('other') | none
!hasAnyRole('r2', 'read') | none
denyAll or hasRole('r2') and denyAll | none
denyAll or !hasAnyRole('r2', 'read') | none
""",
                row -> assertThat(misses(authorizer(Rule.path("/x").access(row[0]))
                                .build()
                                .decide("GET", "/x", caller)))
                        .isEqualTo(row[1]));
    }

    @Test
    void aRoleAttributeHasNearMissesToo() {
        assertThat(misses(authorizer(Rule.path("/x").attributes("ROLE_R2"))
                        .build()
                        .decide("GET", "/x", LISI)))
                .contains("letter case");
    }

    @TestFactory
    Stream<DynamicTest> aRuleThatNearlyLetTheRequestInIsPointedOut() {
        Authorizer authorizer = authorizer(
                        Rule.path("/a/**").access("denyAll"),
                        Rule.path("/a/*").access("hasRole('other')"),
                        Rule.path("/a/open", "/a/**/*.js", "/a/{v:[0-9]+}").access("authenticated"),
                        Rule.path("/b").method("post", "PUT").access("permitAll"),
                        Rule.path("/c/").access("permitAll"))
                .allowDeadRules(true)
                .build();
        return Table.of(
                """
GET | /a/open | rule 3, /a/open (rules:3) would grant, but the first rule that matches governs
GET | /a/b/c/d.js | rule 3, /a/**/*.js (rules:3) would grant, but the first rule that matches governs
GET | /a/shut | none
GET | /a/12 | none
GET | /b | rule 4, /b (rules:4) matches this path, but only for POST, PUT
PUT | /b/ | rule 4, /b (rules:4) matches but for the trailing slash
GET | /b/ | none
GET | /c | rule 5, /c/ (rules:5) matches but for the trailing slash
GET | / | none
""",
                row -> assertThat(misses(authorizer.decide(row[0], row[1], LISI)))
                        .isEqualTo(row[2]));
    }
}
