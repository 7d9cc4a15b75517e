package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.expression.method.MethodSecurityExpressionOperations;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class ExpressionsTest {
    public static class Guard {
        public final GrantedAuthority staff = new SimpleGrantedAuthority("ROLE_STAFF");

        public boolean isReal(Authentication token) {
            return token instanceof UsernamePasswordAuthenticationToken
                    && token.getDetails() instanceof WebAuthenticationDetails
                    && token.getName().equals("staff");
        }

        public boolean namesStaff(Collection<? extends GrantedAuthority> held) {
            return held.contains(staff);
        }

        public AuthorizationDecision decide() {
            return new AuthorizationDecision(true);
        }

        public boolean takesRoot(MethodSecurityExpressionOperations root) {
            return root.hasRole("STAFF");
        }
    }

    static class StaffOnly implements PermissionEvaluator {
        @Override
        public boolean hasPermission(Authentication token, Object target, Object permission) {
            return token.getDetails() != null && token.getName().equals(target) && permission.equals("read");
        }

        @Override
        public boolean hasPermission(Authentication token, Serializable id, String type, Object permission) {
            return type.equals("Note") && hasPermission(token, id, permission);
        }
    }

    @RestController
    public static class Checks {
        @Bean
        static Guard guard() {
            return new Guard();
        }

        @Bean
        static StaffOnly permissions(Documents documents) {
            assertThat(documents.list()).isNotEmpty();
            return new StaffOnly();
        }

        public boolean owns(String name) {
            return name.equals("staff");
        }

        @GetMapping("/open/token")
        @PreAuthorize("@guard.isReal(authentication)")
        void token() {}

        @GetMapping("/open/held")
        @PreAuthorize("@guard.namesStaff(authentication.authorities)")
        void held() {}

        @GetMapping("/open/compared")
        @PreAuthorize("authentication.authorities.contains(@guard.staff)")
        void compared() {}

        @GetMapping("/open/made")
        @PreAuthorize(
                "authentication.authorities.contains(new org.springframework.security.core.authority.SimpleGrantedAuthority('ROLE_STAFF'))")
        void made() {}

        @GetMapping("/open/object")
        @PreAuthorize("hasPermission('staff', 'read')")
        void object() {}

        @GetMapping("/open/id")
        @PreAuthorize("hasPermission('staff', 'Note', 'read')")
        void id() {}

        @GetMapping("/open/self")
        @PreAuthorize("this.owns(authentication.name)")
        void self() {}
    }

    @Test
    void annotationsSpeakItsTypes() {
        try (App app = Apps.with(Checks.class)) {
            for (String check : List.of("token", "held", "compared", "made", "object", "id", "self")) {
                assertThat(Apps.statuses(app, "/open/" + check)).as(check).containsExactly(401, 403, 200, 403);
            }
        }
    }

    @Test
    void soDoRules() {
        try (App app = Apps.with(
                Checks.class,
                "authz.rules[0].path=/a/**",
                "authz.rules[0].access=@guard.isReal(authentication)",
                "authz.rules[1].path=/**",
                "authz.rules[1].access=hasPermission('staff', 'read')")) {
            assertThat(Apps.statuses(app, "/a/page")).containsExactly(401, 403, 200, 403);
            assertThat(Apps.statuses(app, "/page")).containsExactly(401, 403, 200, 403);
        }
    }

    @Import(Checks.class)
    static class BothEvaluators {
        @Bean
        dev.authz.core.expression.PermissionEvaluator ours() {
            return new dev.authz.core.expression.PermissionEvaluator() {
                @Override
                public boolean hasPermission(
                        dev.authz.core.identity.Authentication caller, Object target, Object permission) {
                    return caller.getName().equals("guest");
                }

                @Override
                public boolean hasPermission(
                        dev.authz.core.identity.Authentication caller, Object id, String type, Object permission) {
                    return false;
                }
            };
        }
    }

    @Test
    void ourEvaluatorWinsWithAWarning(CapturedOutput log) {
        try (App app = Apps.with(BothEvaluators.class)) {
            assertThat(Apps.statuses(app, "/open/object")).containsExactly(401, 200, 403, 403);
            assertThat(log).contains("The bean permissions may answer otherwise than ours");
        }
    }

    @RestController
    @Import(Checks.class)
    static class Rooted {
        @GetMapping("/open/root")
        @PreAuthorize("@guard.takesRoot(#root)")
        void root() {}
    }

    @Test
    void aBeanThatTakesItsRootIsNamedAndDenies(CapturedOutput log) {
        try (App app = Apps.with(Rooted.class)) {
            assertThat(log).contains("Rooted.root()", "@EnableMethodSecurity");
            assertThat(Apps.statuses(app, "/open/root")).containsExactly(401, 403, 403, 403);
        }
    }

    @Import(Checks.class)
    static class Constant {
        @PreAuthorize("@guard.decide()")
        void decided() {}

        @PreAuthorize("hasPermission('staff', read)")
        void constant() {}
    }

    @Test
    void itsPermissionConstantsAndDecisionsStopStartUp() {
        assertThat(Apps.refusal(() -> Apps.with(Constant.class)))
                .contains("Constant.constant()", "'read'", "Add .granted");
    }
}
