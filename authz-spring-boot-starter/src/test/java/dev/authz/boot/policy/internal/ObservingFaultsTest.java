package dev.authz.boot.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What observing does beside Spring Security is tested in the consumer project moving. */
class ObservingFaultsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            authz.lint: warn                               | nothing to observe
            authz.rules: [{path: /a, access: permitAll}]   | beside the rules at application.yml:2
            authz.source.file: rules.yml                   | beside a rule source
            authz.web.enabled: false                       | beside authz.web.enabled: false
            """)
    void observingNeedsSpringSecurityAndNoRulesOfOurs(String yaml, String words) {
        assertThat(App.refusal("authz.observe: true\n" + yaml)).contains(words);
    }
}
