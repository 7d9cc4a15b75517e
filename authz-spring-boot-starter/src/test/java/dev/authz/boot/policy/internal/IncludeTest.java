package dev.authz.boot.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.authz.boot.source.RuleDocument;
import dev.authz.boot.source.RuleSource;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Users;
import dev.authz.core.web.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Bean;

class IncludeTest {
    static class Modules {
        @Bean
        RuleSource billing() {
            return () -> Optional.of(
                    RuleDocument.ofRules("b", List.of(Rule.path("/bills/**").access("hasRole('ADMIN')"))));
        }

        @Bean
        RuleSource rest() {
            return () -> Optional.of(
                    RuleDocument.ofRules("r", List.of(Rule.path("/**").access("permitAll"))));
        }
    }

    @Test
    void aSourceStandsWhereItIsIncludedAlsoAfterItChanges(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("rules.yml"), "rules: [{path: /a/news, access: permitAll}]");
        try (App app = App.start(Users.YAML + """
                authz.source: {file: '%s', poll-interval: 20ms}
                authz.rules:
                  - {path: /bills/total, access: permitAll}
                  - include: billing
                  - include: file
                  - {path: [/a/**, /b], access: authenticated}
                """.formatted(file), Echo.class, Modules.class)) {
            assertThat(app.bean(PolicyInForce.class).current().rules().entries())
                    .extracting(entry -> entry.rule().number() + entry.pattern().text())
                    .containsExactly("1/bills/total", "2/bills/**", "3/a/news", "4/a/**", "4/b", "5/**");
            assertThat(app.get("/a/news").status()).isEqualTo(200);

            Files.writeString(file, "rules: [{path: /a/x, access: denyAll}, {path: /a/y, access: permitAll}]");
            await().until(() -> app.get("/a/y").status() == 200);
            assertThat(app.get("/a/news").status()).isEqualTo(401);
        }
    }

    @Test
    void aNameThatIsNoSourceOrComesTwiceIsAFault() {
        assertThat(App.refusal("""
                authz.rules:
                  - include: biling
                  - include: billing
                  - include: billing
                  - include: jdbc
                """, Modules.class))
                .contains("3 problems", "Did you mean billing?", "included already", "Set authz.source.jdbc");
        assertThat(App.refusal("authz.rules: [{include: file}]")).contains("Set authz.source.file");
    }
}
