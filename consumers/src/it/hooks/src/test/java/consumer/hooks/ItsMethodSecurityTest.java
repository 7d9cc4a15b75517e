package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import consumer.support.App;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.NameMatchMethodPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.access.prepost.PreFilter;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;
import org.springframework.security.authorization.method.AuthorizeReturnObject;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.authorization.method.MethodAuthorizationDeniedHandler;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.annotation.AnnotationTemplateExpressionDefaults;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class ItsMethodSecurityTest {
    @Retention(RetentionPolicy.RUNTIME)
    @PreAuthorize("hasRole('{value}')")
    @interface HasRole {
        String value();
    }

    public static class Masking implements MethodAuthorizationDeniedHandler {
        @Override
        public Object handleDeniedInvocation(MethodInvocation call, AuthorizationResult result) {
            return "masked";
        }
    }

    @RestController
    @Import(Masking.class)
    static class Features {
        @Bean
        static AnnotationTemplateExpressionDefaults templates() {
            return new AnnotationTemplateExpressionDefaults();
        }

        @GetMapping("/open/before")
        @PreFilter("filterObject == authentication.name")
        String before(@RequestParam List<String> names) {
            return names.toString();
        }

        @GetMapping("/open/after")
        @PostFilter("filterObject == authentication.name")
        List<String> after() {
            return new ArrayList<>(List.of("guest", "staff"));
        }

        @GetMapping("/open/masked")
        @PreAuthorize("hasRole('STAFF')")
        @HandleAuthorizationDenied(handlerClass = Masking.class)
        String masked() {
            return "plain";
        }

        @GetMapping("/open/template")
        @HasRole("STAFF")
        void template() {}

        @AuthorizeReturnObject
        Documents documents() {
            return new Documents();
        }
    }

    static class OwnHandler {
        @Bean
        static MethodSecurityExpressionHandler handler() {
            DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
            handler.setDefaultRolePrefix("OTHER_");
            return handler;
        }
    }

    @EnableMethodSecurity
    static class On {}

    private static App on(Class<?> hooks) {
        return App.start(List.of(HooksApplication.class, Apps.Basic.class, On.class, hooks));
    }

    @Test
    void whatOnlyItCanDoStopsStartUpWithoutIt() {
        assertThat(Apps.refusal(() -> Apps.with(Features.class)))
                .contains("before(", "after(", "masked(", "template(", "documents(", "@EnableMethodSecurity");
        assertThat(Apps.refusal(() -> Apps.with(OwnHandler.class)))
                .contains("the bean handler", "@EnableMethodSecurity");
    }

    @Test
    void andIsLeftToItOtherwise() {
        try (App app = on(Features.class)) {
            assertThat(Stream.of("before?names=guest,staff", "after", "masked")
                            .map(path -> app.get("/open/" + path).as("guest").body()))
                    .containsExactly("[guest]", "[\"guest\"]", "masked");
            assertThat(Apps.statuses(app, "/open/template")).containsExactly(401, 403, 200, 403);
            assertThatThrownBy(app.context().getBean(Features.class).documents()::read)
                    .isInstanceOf(AuthenticationException.class);
        }
        try (App app = on(OwnHandler.class)) {
            assertThat(Apps.statuses(app, "/open/read")).containsExactly(401, 403, 403, 403);
        }
    }

    @RestController
    @EnableMethodSecurity(securedEnabled = true, jsr250Enabled = true)
    static class Older {
        @GetMapping("/open/secured")
        @org.springframework.security.access.annotation.Secured("ROLE_STAFF")
        void secured() {}

        @GetMapping("/open/allowed")
        @jakarta.annotation.security.RolesAllowed("STAFF")
        void allowed() {}

        @ExceptionHandler
        ResponseEntity<Void> theirs(AuthorizationDeniedException denial) {
            return ResponseEntity.status(denial.getCause() == null ? 418 : 500).build();
        }
    }

    @Test
    void soAreTheOlderAnnotationsThatItEnables() {
        try (App app = Apps.with(Older.class)) {
            assertThat(Apps.statuses(app, "/open/secured")).containsExactly(418, 418, 200, 418);
            assertThat(Apps.statuses(app, "/open/allowed")).containsExactly(418, 418, 200, 418);
        }
    }

    static class OwnAdvisor {
        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static Advisor listing() {
            NameMatchMethodPointcut pointcut = new NameMatchMethodPointcut();
            pointcut.setMappedName("list");
            pointcut.setClassFilter(Documents.class::isAssignableFrom);
            return new AuthorizationManagerBeforeMethodInterceptor(
                    pointcut, AuthorityAuthorizationManager.hasRole("ADMIN"));
        }
    }

    @Test
    void anAdvisorOfItsOwnMustPassToo() {
        try (App app = Apps.with(OwnAdvisor.class)) {
            assertThat(Apps.statuses(app, "/open/list")).containsExactly(401, 403, 403, 200);
            assertThat(Apps.statuses(app, "/open/read")).containsExactly(401, 403, 200, 403);
        }
    }

    static class Leftovers {
        @Bean
        AuthorizationManager<RequestAuthorizationContext> officeHours() {
            return AuthorityAuthorizationManager.hasRole("ADMIN");
        }

        @Bean
        static ObjectPostProcessor<AuthorizationManager<HttpServletRequest>> wrapping() {
            return ObjectPostProcessor.identity();
        }
    }

    @Test
    void managersThatNothingAsksAreNamed(CapturedOutput log) {
        Apps.with(Leftovers.class).close();
        assertThat(log)
                .contains(
                        "the bean officeHours",
                        "authz does not ask it",
                        "the bean wrapping",
                        "changes only Spring Security's own checks");
    }
}
