package dev.authz.boot.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.settings.internal.SettingsReader;
import dev.authz.boot.source.internal.YamlRules;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Users;
import dev.authz.core.analysis.internal.Faults;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.env.MockEnvironment;

class SwitchedRulesTest {
    private static Settings read(String key, String value) {
        MockEnvironment environment = new MockEnvironment()
                .withProperty("open", "true")
                .withProperty("type", "none")
                .withProperty("port", "80")
                .withProperty("authz.rules[0].path", "/a")
                .withProperty("authz.rules[0].access", "permitAll")
                .withProperty("authz.rules[0]." + key, value);
        environment.setActiveProfiles("dev", "eu");
        return SettingsReader.read(environment);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            when;    ${open};                        true
            when;    !${open};                       false
            when;    ${missing:false};               false
            when;    '${type}' == 'none';            true
            when;    '${type}' != 'none' or false;   false
            when;    ${port} > 79 and ${open};       true
            when;    {'a', 'b'}.contains('${type}'); false
            profile; dev;                            true
            profile; !dev;                           false
            profile; ! prod;                         true
            profile; prod, eu;                       true
            profile; dev & (us | asia);              false
            """)
    void aRuleIsOnOnlyIfItsSwitchHolds(String key, String value, boolean on) {
        Settings settings = read(key, value);
        assertThat(settings.faults()).isEmpty();
        assertThat(settings.rules().get(0).off() == null).isEqualTo(on);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            when;      ${opne};                   has no value
            when;      ${type};                   not an expression of constants
            when;      '${open}';                 neither true nor false
            when;      ${port};                   neither true nor false
            when;      ${port} != '80';           never equal
            when;      #a == null;                no #variables
            when;      hasRole('A');              not an expression of constants
            when;      T(Boolean).TRUE;           not an expression of constants
            when;      "";                        empty
            profile;   "";                        empty
            profile;   not prod;                  not a profile expression
            profile;   dev &;                     not a profile expression
            profile;   (dev;                      not a profile expression
            profile;   a & b | c;                 not a profile expression
            include;   file;                      only key
            actuator;  health;                    only one of
            annotated; a.B;                       only one of
            """)
    void aSlipIsOneFault(String key, String value, String words) {
        assertThat(read(key, value).faults()).singleElement().asString().contains(words);
    }

    @Test
    void aRuleThatIsOffDecidesNothingAndShadowsNothing() {
        try (App app = App.start(Users.YAML + """
                management.endpoints.web.exposure.include: authz
                authz.rules:
                  - {path: /**, access: permitAll, profile: dev}
                  - {path: /x, access: "@devGuard.lets()", when: false}
                  - {path: [/x, /actuator/**], access: "hasRole('ADMIN')"}
                """, Echo.class)) {
            assertThat(app.get("/x").as("user").status()).isEqualTo(403);
            assertThat(app.get("/actuator/authz").as("admin").send().body())
                    .contains("\"off\":\"it is for the profile dev\"")
                    .doesNotContain("Never reached");
            assertThat(app.get("/actuator/authz/explain?path=/x")
                            .as("admin")
                            .send()
                            .body())
                    .contains("rule 3, /x", "rule 1 (application.yml:6) matches, but is off");
        }
    }

    @Test
    void aRuleThatIsOffIsStillChecked() {
        assertThat(App.refusal("""
                authz.rules:
                  - {path: a, access: "hasRol('A')", when: false}
                  - path: /b
                    access: permitAll
                    profile: ! prod
                """)).contains("3 problems", "starts with a slash", "hasRole", "leading !");
    }

    @ParameterizedTest
    @ValueSource(strings = {"when", "profile", "actuator", "annotated", "include"})
    void aRuleDocumentKeepsItsFormat(String key) {
        Faults faults = new Faults();
        YamlRules.read("rules.yml", "rules:\n  - {path: /a, access: permitAll, " + key + ": x}", faults);
        assertThat(faults.list()).singleElement().asString().contains("only in authz.rules");
    }
}
