package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.security.Principal;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;

class ContainerCallerTest {
    @AutoClose
    private static final App app = App.start("""
            authz.rules:
              - {path: /staff, access: hasRole('STAFF')}
              - {path: /staff-by-attribute, attributes: ROLE_STAFF}
              - {path: /admin, access: hasRole('ADMIN')}
              - {path: /not-staff, access: "!hasRole('STAFF')"}
            """, Echo.class, Container.class);

    static class Container {
        @Bean
        FilterRegistrationBean<Filter> signIn() {
            FilterRegistrationBean<Filter> registration =
                    new FilterRegistrationBean<>((request, response, chain) -> chain.doFilter(
                            new HttpServletRequestWrapper((HttpServletRequest) request) {
                                @Override
                                public Principal getUserPrincipal() {
                                    return () -> "kim";
                                }

                                @Override
                                public boolean isUserInRole(String role) {
                                    return role.equals("STAFF");
                                }
                            },
                            response));
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
            return registration;
        }
    }

    @ParameterizedTest
    @CsvSource({"/staff, 200", "/staff-by-attribute, 200", "/admin, 403", "/not-staff, 403"})
    void theContainersPrincipalAndRolesCount(String path, int status) {
        assertThat(app.get(path).status()).isEqualTo(status);
    }
}
