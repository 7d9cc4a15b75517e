package dev.authz.boot.method;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Reply;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.PreAuthorize;
import jakarta.annotation.security.RolesAllowed;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;

class DenialOverHttpTest {
    private static final String YAML = """
            authz:
              rules:
                - { path: /**, access: permitAll }
              users:
                - { name: admin, password: "{noop}pw", roles: ADMIN }
                - { name: lisi, password: "{noop}pw" }
            """;

    private static App app;

    static class Vault {
        @PreAuthorize("hasRole('ADMIN')")
        String open() {
            return "secret";
        }
    }

    @RestController
    static class Pages {
        private final Vault vault;

        Pages(Vault vault) {
            this.vault = vault;
        }

        @GetMapping("/service")
        String service() {
            return vault.open();
        }

        @GetMapping("/controller")
        @RolesAllowed("ADMIN")
        String controller() {
            return "secret";
        }

        @GetMapping("/callable")
        Callable<String> callable() {
            return vault::open;
        }

        @GetMapping("/wrapped")
        String wrapped() {
            return CompletableFuture.supplyAsync(vault::open, Runnable::run).join();
        }

        @GetMapping("/crash")
        String crash() {
            throw new IllegalStateException();
        }

        @ExceptionHandler(RuntimeException.class)
        String local() {
            return "swallowed here";
        }
    }

    @RestControllerAdvice
    @Order(1)
    static class CatchAll {
        @ExceptionHandler(Exception.class)
        String any() {
            return "swallowed";
        }
    }

    @RestControllerAdvice
    @Order(2)
    static class Naming {
        @ExceptionHandler
        ResponseEntity<String> denied(AccessDeniedException denial) {
            return ResponseEntity.status(404).body("hidden: " + denial.getMessage());
        }
    }

    @RestController
    @PreAuthorize("hasRole('ADMIN')")
    static class SelfAnswering {
        @GetMapping("/own")
        String page() {
            return "secret";
        }

        @ExceptionHandler(exception = AccessDeniedException.class, produces = "text/html")
        String html() {
            return "as html";
        }

        @ExceptionHandler(exception = AccessDeniedException.class, produces = "text/plain")
        String plain() {
            return "as text";
        }
    }

    @RestController
    static class Hiding {
        @Autowired
        Vault vault;

        @GetMapping("/hidden")
        String page() {
            try {
                return vault.open();
            } catch (AccessDeniedException e) {
                throw new ResponseStatusException(HttpStatus.NOT_FOUND, null, e);
            }
        }
    }

    @Test
    void aControllerMayAnswerItsOwnDenials() {
        try (App own = App.start(YAML, Vault.class, SelfAnswering.class, Hiding.class)) {
            assertThat(own.get("/own").header("Accept", "text/html").send().body())
                    .isEqualTo("as html");
            assertThat(own.get("/own").header("Accept", "text/plain").send().body())
                    .isEqualTo("as text");
            assertThat(own.get("/hidden").as("lisi").status()).isEqualTo(404);
        }
    }

    @BeforeAll
    static void start() {
        app = App.start(YAML, Vault.class, Pages.class, CatchAll.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/service", "/controller", "/callable", "/wrapped"})
    void aDenialGetsPastCatchAllHandlers(String path) {
        assertThat(app.get(path).status()).isEqualTo(401);
        assertThat(app.get(path).inBrowser().send().location()).isEqualTo("/login");
        assertThat(app.get(path).as("lisi").status()).isEqualTo(403);
        Reply granted = app.get(path).as("admin").send();
        assertThat(granted.body()).isEqualTo("secret");
        assertThat(granted.header("Cache-Control")).contains("private");
    }

    @Test
    void otherExceptionsStillReachThem() {
        assertThat(app.get("/crash").send().body()).isEqualTo("swallowed here");
    }

    @Test
    void aHandlerThatNamesTheExceptionIsHonouredEvenBehindCatchAlls() {
        try (App naming = App.start(YAML, Vault.class, Pages.class, CatchAll.class, Naming.class)) {
            Reply reply = naming.get("/service")
                    .as("lisi")
                    .header("Accept-Language", "zh-CN")
                    .send();
            assertThat(reply.status()).isEqualTo(404);
            assertThat(reply.body()).isEqualTo("hidden: 无权访问。");
        }
    }

    @Test
    void endUsersReadEnglishOrSimplifiedChinese() {
        assertThat(app.get("/service")
                        .as("lisi")
                        .header("Accept-Language", "zh-CN")
                        .send()
                        .body())
                .contains("无权访问");
        assertThat(app.get("/service")
                        .as("lisi")
                        .header("Accept-Language", "fr")
                        .send()
                        .body())
                .contains("Access is denied.");
        assertThat(app.get("/login").header("Accept-Language", "zh").send().body())
                .contains("lang=\"zh-Hans\"", "用户名");
    }

    @Configuration(proxyBeanMethods = false)
    static class OwnWords {
        @Bean
        MessageSource messageSource() {
            StaticMessageSource source = new StaticMessageSource();
            source.setUseCodeAsDefaultMessage(true);
            source.addMessage("authz.denied", Locale.FRENCH, "Accès refusé");
            source.addMessage("authz.login.title", Locale.FRENCH, "<Connexion>");
            return source;
        }
    }

    @Test
    void theApplicationCanOverrideSomeMessagesAndKeepTheRest() {
        try (App french = App.start(YAML, Vault.class, Pages.class, OwnWords.class)) {
            assertThat(french.get("/service")
                            .as("lisi")
                            .header("Accept-Language", "fr")
                            .send()
                            .body())
                    .contains("Accès refusé");
            assertThat(french.get("/login")
                            .header("Accept-Language", "fr")
                            .send()
                            .body())
                    .contains("&lt;Connexion&gt;", "Username");
        }
    }
}
