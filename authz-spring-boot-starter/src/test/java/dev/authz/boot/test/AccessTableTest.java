package dev.authz.boot.test;

import static dev.authz.boot.test.AccessTable.Outcome.DENIED;
import static dev.authz.boot.test.AccessTable.Outcome.GRANTED;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.core.identity.Authentication;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericApplicationContext;

class AccessTableTest {
    @AutoClose
    private static final App app = App.start("""
            authz:
              rules:
                - { path: /r/r1, method: GET, access: "hasAuthority('r1')" }
                - { path: /office, access: "hasIpAddress('10.0.0.0/8')" }
                - { path: /search, access: "request.getParameter('scope') == 'public'" }
            """, Echo.class);

    private final AccessTable table =
            AccessTable.of(app.context(), Authentication.of("zhangsan", "r1"), Authentication.of("lisi", "ROLE_r2"));

    @Test
    void aRowIsDecidedByMethodPathQueryAndAddress() {
        table.expect("GET /r/r1", GRANTED, DENIED)
                .expect(" head  /r/r1 ", GRANTED, DENIED)
                .expect("POST /r/r1", DENIED, DENIED)
                .expect("GET /r//r1", DENIED, DENIED)
                .expect("GET /search?scope=public", GRANTED, GRANTED)
                .expect("GET /search", DENIED, DENIED)
                .expect("GET /office", DENIED, DENIED)
                .from("10.1.2.3")
                .expect("GET /office", GRANTED, GRANTED);
    }

    @Test
    void aFailureExplainsOnlyTheCellsThatDiffer() {
        assertThatThrownBy(() -> table.expect("GET /r/r1", GRANTED, GRANTED))
                .isInstanceOf(AssertionError.class)
                .hasMessageStartingWith(
                        "Expected GRANTED, but got DENIED GET /r/r1 for lisi: rule 1, /r/r1 (application.yml:3)")
                .hasMessageContaining("hasAuthority('r1') is false; lisi holds ROLE_r2")
                .hasMessageNotContaining("zhangsan");
    }

    @Test
    void aFailureListsEveryWrongCellOfItsRow() {
        assertThatThrownBy(() -> table.expect("GET /r/r1", DENIED, GRANTED))
                .hasMessageContainingAll(
                        "Expected DENIED, but got GRANTED GET /r/r1 for zhangsan",
                        "\nExpected GRANTED, but got DENIED GET /r/r1 for lisi");
    }

    @Test
    void aMalformedTableIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> table.expect("/r/r1", DENIED, DENIED))
                .withMessageContaining("Write a method and a path");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> table.expect("GTE /r/r1", DENIED, DENIED))
                .withMessageContaining("Did you mean GET?");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> table.expect("GET /r/r1", DENIED))
                .withMessage("GET /r/r1 has 1 outcome for 2 callers");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> AccessTable.of(app.context()))
                .withMessageContaining("at least one caller");
    }

    @Test
    void aContextWithoutUrlRulesNamesTheTestsThatHaveThem() {
        try (GenericApplicationContext empty = new GenericApplicationContext()) {
            empty.refresh();
            assertThatIllegalStateException()
                    .isThrownBy(() -> AccessTable.of(empty, Authentication.anonymous()))
                    .withMessageContaining("@WebMvcTest");
        }
    }
}
