package dev.authz.boot.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.boot.support.App;
import dev.authz.boot.test.internal.AccessLine;
import dev.authz.boot.test.internal.AccessText;
import dev.authz.boot.test.internal.EndpointAccess;
import dev.authz.core.method.PreAuthorize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class AccessFileTest {
    private static final String RULES = """
        management.endpoints.access.default: none
        management.endpoints.web.discovery.enabled: false
        authz.role-hierarchy: BOSS > ADMIN
        authz.rules:
          - {path: /orders/1, access: denyAll}
          - {path: /orders/**, access: "%s"}
          - {path: /**, access: permitAll}
        """;

    @TempDir
    Path folder;

    public static class Books {
        @PreAuthorize("hasRole('ADMIN')")
        public void audit() {}
    }

    @RestController
    static class Shop {
        @Autowired
        Books books;

        @GetMapping("/audit")
        void audit() {
            books.audit();
        }

        @GetMapping("/orders/{id}")
        void order(@RequestParam boolean audited) {
            if (audited) {
                books.audit();
            }
        }

        @PostMapping("/orders")
        @PreAuthorize("#owner == authentication.name or !hasAuthority('it''s odd')")
        void place(@RequestParam String owner) {}
    }

    private static App start(String access) {
        return App.start(RULES.formatted(access), Books.class, Shop.class);
    }

    private Path stored() throws IOException {
        return Files.write(
                folder.resolve("access.txt"),
                new ClassPathResource("stored/access-format-1.txt").getContentAsByteArray());
    }

    @Test
    void formatOneStillOpensHoweverItWasSavedOrTheRulesAreWorded() throws IOException {
        Path file = stored();
        String text = Files.readString(file);
        try (App app = start("!anonymous and !rememberMe")) {
            for (String saved : List.of(text, "\ufeff" + text.replace("\n", " \r\n"), text.strip())) {
                Files.writeString(file, saved);
                assertThatCode(() -> AccessFile.verify(app.context(), file)).doesNotThrowAnyException();
            }
            Files.writeString(file, text + "<<<<<<< HEAD\n");
            assertThatThrownBy(() -> AccessFile.verify(app.context(), file))
                    .hasMessageContaining("in line " + (text.lines().count() + 1));
        }
    }

    @Test
    void aFailureSaysWhoGainsAndLosesAndHowToAcceptIt() throws IOException {
        Path file = stored();
        try (App app = start("hasRole('USER')")) {
            assertThatThrownBy(() -> AccessFile.verify(app.context(), file))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContainingAll(
                            "+ GET /orders/{id} -> nobody for \"ANY /orders/1\"; ROLE_USER;",
                            "\n  gains: remembered and ROLE_USER\n",
                            "\n  loses: signed-in and not remembered and not ROLE_USER\n",
                            "-Daccess.accept=true")
                    .hasMessageNotContaining("/audit");
            assertThatThrownBy(() -> AccessFile.verify(app.context(), folder.resolve("other.txt")))
                    .hasMessageContaining("There is no");

            System.setProperty("access.accept", "true");
            try {
                AccessFile.verify(app.context(), file);
            } finally {
                System.clearProperty("access.accept");
            }
            assertThatCode(() -> AccessFile.verify(app.context(), file)).doesNotThrowAnyException();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    true | {path: /orders/1, access: denyAll}, {path: /orders/2, access: authenticated} | {path: /orders/2, access: authenticated}, {path: /orders/1, access: denyAll}
    true | {path: '/orders/{id}', access: '#id == principal.name'} | {path: '/orders/{key}/**', access: '#key == principal.name'}
    false | {path: /audit, access: principal.x == 1 or authenticated} | {path: /audit, access: authenticated or principal.x == 1}
    false | {path: /orders/1, access: denyAll} | {path: /orders/2, access: denyAll}
    """)
    void itChangesWhenAccessDoes(boolean same, String before, String after) {
        List<List<AccessLine>> lines = Stream.of(before, after)
                .map(rules -> {
                    try (App app = App.start(
                            "authz.rules: [" + rules + ", {path: /**, access: permitAll}]", Books.class, Shop.class)) {
                        return new EndpointAccess(app.context()).lines();
                    }
                })
                .toList();
        assertThat(AccessText.changes(lines.get(0), lines.get(1)))
                .matches(changes -> same ? changes.isEmpty() : changes.contains("gains: "));
    }
}
