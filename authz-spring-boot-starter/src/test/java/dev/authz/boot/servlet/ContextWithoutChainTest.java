package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import jakarta.servlet.Filter;
import java.util.concurrent.Callable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The application's own filter sets Spring Security's context, and there is no chain. */
class ContextWithoutChainTest {
    private static String who() {
        return dev.authz.core.identity.SecurityContextHolder.getAuthentication()
                .orElseThrow()
                .getName();
    }

    private static void signIn(String name) {
        SecurityContextHolder.setContext(new SecurityContextImpl(new TestingAuthenticationToken(name, "", "a")));
    }

    @RestController
    static class Swapping {
        @Bean
        FilterRegistrationBean<Filter> tokens(Environment environment) {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                signIn("lisi");
                try {
                    chain.doFilter(request, response);
                } finally {
                    SecurityContextHolder.clearContext();
                }
            });
            registration.setOrder(environment.getRequiredProperty("order", Integer.class));
            return registration;
        }

        @GetMapping("/swap")
        Callable<String> swap() {
            SecurityContext own = SecurityContextHolder.getContext();
            signIn("system");
            String during = who();
            SecurityContextHolder.setContext(own);
            String after = who();
            return () -> String.join(" ", during, after, who());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-200, 0})
    void aSwapEndsWithItselfThoughNobodyAskedBefore(int order) {
        try (App app =
                App.start("order: " + order + "\nauthz.rules: [{path: /**, access: permitAll}]", Swapping.class)) {
            assertThat(app.get("/swap").send().body()).isEqualTo("system lisi lisi");
        }
    }
}
