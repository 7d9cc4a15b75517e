package dev.authz.boot.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.servlet.FilterInvocation;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.test.internal.EndpointAccess;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.SecurityMetadataSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;

/** The observed mode needs Spring Security's chains, and is tested in the consumer project moving. */
@ExtendWith(OutputCaptureExtension.class)
class PolicyModeTest {
    private static final String RULES = """
            authz.rules:
              - {path: /listed, access: permitAll}
              - {path: /**, access: denyAll}
            """;

    static class OwnSource {
        @Bean
        SecurityMetadataSource<FilterInvocation> source() {
            return request -> Optional.of(Requirement.of(
                    "by path", request.getPath().equals("/custom") ? "IS_AUTHENTICATED_ANONYMOUSLY" : "ROLE_A"));
        }
    }

    private static Class<?>[] classes(boolean ownSource) {
        return ownSource ? new Class<?>[] {Echo.class, OwnSource.class} : new Class<?>[] {Echo.class};
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | false | /listed                | ; nobody |
            true  | true  | /custom                | SecurityMetadataSource grants | a SecurityMetadataSource bean replaces them
            false | false | /listed /custom /other | -> anybody | authz.web.enabled is false
            false | true  | /listed /custom /other | -> anybody | authz.web.enabled is false
            """)
    void realAndImaginedRequestsAndTheAccessFileFollowTheMode(
            boolean enabled, boolean ownSource, String open, String access, String whyIgnored, CapturedOutput log) {
        try (App app = App.start(RULES + "authz.web.enabled: " + enabled, classes(ownSource))) {
            List<String> paths = List.of("/listed", "/custom", "/other");
            RequestSimulator simulator = app.bean(RequestSimulator.class);
            assertThat(paths).filteredOn(path -> app.get(path).status() == 200).containsExactly(open.split(" "));
            assertThat(paths)
                    .filteredOn(path -> simulator
                            .decide("GET", path, Authentication.anonymous(), "127.0.0.1")
                            .isGranted())
                    .containsExactly(open.split(" "));
            assertThat(new EndpointAccess(app.context()).lines())
                    .filteredOn(line -> line.endpoint().equals("ANY /**"))
                    .singleElement()
                    .asString()
                    .contains(access);
            assertThat(log.getOut()
                            .lines()
                            .filter(line -> line.contains("are not enforced"))
                            .map(line -> line.substring(line.indexOf("The rules"))))
                    .containsExactlyElementsOf(Stream.ofNullable(whyIgnored)
                            .map(why -> "The rules at application.yml:2 are not enforced, because " + why + ".")
                            .toList());
        }
    }

    @ParameterizedTest
    @CsvSource({"true, true", "false, false"})
    void rulesThatAreNotEnforcedAreStillChecked(boolean enabled, boolean ownSource) {
        assertThat(App.refusal(
                        "authz.rules: [{path: /a, access: permitAl}]\nauthz.web.enabled: " + enabled,
                        classes(ownSource)))
                .contains("permitAl");
    }

    @Test
    void observingCannotStandBesideAMetadataSource() {
        assertThat(App.refusal("authz.observe: true", OwnSource.class))
                .contains("beside a SecurityMetadataSource bean");
    }
}
