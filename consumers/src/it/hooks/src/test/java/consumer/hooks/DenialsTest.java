package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.security.config.Customizer.withDefaults;

import consumer.support.App;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.actuate.audit.AuditEventRepository;
import org.springframework.boot.actuate.audit.InMemoryAuditEventRepository;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.EventListener;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.SpringAuthorizationEventPublisher;
import org.springframework.security.authorization.event.AuthorizationEvent;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

class DenialsTest {
    @RestControllerAdvice
    static class General {
        @ExceptionHandler
        ResponseEntity<String> theirs(AccessDeniedException denial) {
            return ResponseEntity.status(418).build();
        }

        @ExceptionHandler
        ResponseEntity<String> any(Exception failure) {
            return ResponseEntity.ok().build();
        }
    }

    @RestControllerAdvice
    static class Specific {
        @ExceptionHandler
        ResponseEntity<String> theirs(AuthorizationDeniedException denial) {
            return ResponseEntity.status(
                            denial.getAuthorizationResult().toString().contains("ROLE_STAFF") ? 418 : 500)
                    .build();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {General.class, Specific.class})
    void itsHandlersAnswerMethodDenialsAndNotThoseOfUrls(Class<?> advice) {
        try (App app = Apps.with(advice)) {
            assertThat(Apps.statuses(app, "/open/read")).containsExactly(418, 418, 200, 418);
            assertThat(Apps.statuses(app, "/staff/page")).containsExactly(401, 403, 200, 403);
        }
    }

    @RestControllerAdvice
    @Import(General.class)
    static class Ours {
        @ExceptionHandler
        ResponseEntity<String> ours(dev.authz.core.intercept.AccessDeniedException denial) {
            return ResponseEntity.status(409).build();
        }
    }

    @Test
    void aHandlerThatNamesOursComesFirstAndOursIsWhatIsThrown() {
        try (App app = Apps.with(Ours.class)) {
            assertThat(app.get("/open/read").as("guest").status()).isEqualTo(409);
            assertThatThrownBy(app.context().getBean(Documents.class)::read)
                    .isInstanceOf(dev.authz.core.intercept.AccessDeniedException.class);
        }
    }

    static class Explaining {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(withDefaults())
                    .exceptionHandling(denials ->
                            denials.accessDeniedHandler((request, response, denial) -> response.getWriter()
                                    .print(denial.getClass().getSimpleName() + " " + denial.getStackTrace().length + " "
                                            + ((AuthorityAuthorizationDecision) ((AuthorizationDeniedException) denial)
                                                            .getAuthorizationResult())
                                                    .getAuthorities())))
                    .build();
        }
    }

    @Test
    void itsDeniedHandlerLearnsWhatIsMissing() {
        try (App app = Apps.withChain(Explaining.class)) {
            assertThat(app.get("/admin/page").as("guest").body())
                    .isEqualTo("AuthorizationDeniedException 1 [ROLE_ADMIN]");
        }
    }

    static class Listening {
        final List<String> heard = new CopyOnWriteArrayList<>();

        @EventListener
        void on(AuthorizationEvent event) {
            heard.add(event.getAuthentication().get().getName()
                    + (event.getObject() instanceof HttpServletRequest ? " by URL" : " by method"));
        }
    }

    @Import(Listening.class)
    static class Publishing {
        @Bean
        AuthorizationEventPublisher publisher(ApplicationEventPublisher events) {
            return new SpringAuthorizationEventPublisher(events);
        }
    }

    private static List<String> heardWith(Class<?> listening) {
        try (App app = Apps.with(listening)) {
            app.get("/staff/page").as("guest").send();
            app.get("/staff/page").as("staff").send();
            app.get("/open/read").as("admin").send();
            return app.context().getBean(Listening.class).heard;
        }
    }

    @Test
    void itsListenersHearWhatItsOwnChecksWouldTellThem() {
        assertThat(heardWith(Listening.class)).containsExactly("guest by URL");
        assertThat(heardWith(Publishing.class)).containsExactly("guest by URL", "admin by method");
    }

    @Import(Publishing.class)
    static class Audited {
        @Bean
        AuditEventRepository audit() {
            return new InMemoryAuditEventRepository();
        }
    }

    @Test
    void aDenialIsAuditedOnce() {
        try (App app = Apps.with(Audited.class)) {
            app.get("/staff/page").as("guest").send();
            app.get("/open/read").as("guest").send();
            assertThat(app.context().getBean(AuditEventRepository.class).find("guest", null, "AUTHORIZATION_FAILURE"))
                    .hasSize(2);
        }
    }
}
