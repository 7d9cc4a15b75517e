package dev.authz.boot.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import jakarta.servlet.http.HttpServletRequest;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.WebInvocationPrivilegeEvaluator;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** The beans by which an application has customised Spring Security hold for authz too, or start-up says that they do not. */
@ExtendWith(OutputCaptureExtension.class)
class SpringSecurityBeansTest {
    private static App app;
    private static String startUp;

    @BeforeAll
    static void start(CapturedOutput output) {
        app = App.start("""
                authz.rules:
                  - {path: /staff, access: "hasRole('STAFF')"}
                  - {path: /boss, access: "hasRole('BOSS')"}
                  - {path: /default-prefix, access: "hasRole('ADMIN')"}
                  - {path: "/notes/{owner}", access: "hasPermission(#owner, 'read')"}
                  - {path: "/by-id/{owner}", access: "hasPermission(#owner, 'note', 'read')"}
                  - {path: /by-bean, access: "@guard.isAdmin(authentication)"}
                  - {path: /open/**, access: permitAll}
                """, SecurityUsers.class, Customised.class, Pages.class, Echo.class);
        startUp = output.getAll();
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    public static class Guard {
        public boolean isAdmin(Authentication token) {
            return token.getPrincipal() instanceof UserDetails user
                    && user.getUsername().equals("admin");
        }
    }

    static class Decisions implements AuthorizationEventPublisher {
        final List<String> seen = new CopyOnWriteArrayList<>();

        @Override
        public <T> void publishAuthorizationEvent(
                Supplier<Authentication> caller, T object, AuthorizationResult result) {
            seen.add(caller.get().getName() + " " + result.isGranted());
        }
    }

    static class Customised {
        @Bean
        SecurityFilterChain signIn(HttpSecurity http) {
            return http.httpBasic(withDefaults())
                    .formLogin(form -> form.loginPage("/closed-login"))
                    .build();
        }

        @Bean
        static GrantedAuthorityDefaults prefix() {
            return new GrantedAuthorityDefaults("GROUP_");
        }

        @Bean
        static RoleHierarchy hierarchy() {
            return RoleHierarchyImpl.fromHierarchy("GROUP_BOSS > GROUP_STAFF");
        }

        @Bean
        PermissionEvaluator ownersOnly() {
            return new PermissionEvaluator() {
                @Override
                public boolean hasPermission(Authentication caller, Object owner, Object permission) {
                    return caller.getName().equals(owner) && permission.equals("read");
                }

                @Override
                public boolean hasPermission(Authentication caller, Serializable id, String type, Object permission) {
                    return type.equals("note") && hasPermission(caller, id, permission);
                }
            };
        }

        @Bean
        Guard guard() {
            return new Guard();
        }

        @Bean
        Decisions decisions() {
            return new Decisions();
        }

        @Bean
        AuthorizationManager<Object> forgottenManager() {
            return AuthorityAuthorizationManager.hasRole("ADMIN");
        }
    }

    @RestController
    static class Pages {
        @GetMapping("/open/staff")
        @PreAuthorize("hasRole('STAFF')")
        public String staff() {
            return "staff";
        }

        @GetMapping("/open/notes/{owner}")
        @PreAuthorize("hasPermission(#owner, 'read')")
        public String notes(@PathVariable String owner) {
            return owner;
        }

        @GetMapping("/open/role")
        public String isStaff(HttpServletRequest request) {
            return String.valueOf(request.isUserInRole("STAFF"));
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            /staff,           401, 200, 200
            /open/staff,      401, 200, 200
            /boss,            401, 403, 200
            /default-prefix,  401, 403, 403
            /notes/user,      401, 200, 403
            /by-id/admin,     401, 403, 200
            /open/notes/user, 401, 200, 403
            /by-bean,         401, 403, 200
            """)
    void itsPrefixHierarchyAndPermissionEvaluatorDecide(String path, int anonymous, int user, int admin) {
        assertThat(SecurityUsers.statuses(app, "GET", path)).containsExactly(anonymous, user, admin);
    }

    @Test
    void theServletApiFollowsThatHierarchy() {
        assertThat(app.get("/open/role").as("admin").send().body()).isEqualTo("true");
        assertThat(app.get("/open/role").send().body()).isEqualTo("false");
    }

    @Test
    void itsEventPublisherGetsGrantsAndDenials() {
        List<String> seen = app.bean(Decisions.class).seen;
        seen.clear();
        SecurityUsers.statuses(app, "GET", "/boss");
        assertThat(seen).containsExactly("anonymousUser false", "user false", "admin true");
    }

    @Test
    void itsPrivilegeEvaluatorAnswersByTheRules() {
        WebInvocationPrivilegeEvaluator links = app.bean(WebInvocationPrivilegeEvaluator.class);
        Authentication staff = new TestingAuthenticationToken("user", "", "GROUP_STAFF");
        assertThat(links.isAllowed("/staff", staff)).isTrue();
        assertThat(links.isAllowed("/boss", staff)).isFalse();
    }

    @Test
    void startUpNamesALoginPageThatTheRulesCloseAndAManagerThatNothingAsks() {
        assertThat(startUp).contains("loginPage: /closed-login", "Add a permitAll rule", "the bean forgottenManager");
    }
}
