package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.core.identity.Authentication;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;

/** Spring Security signs callers in, and the application's resolver makes callers of its own from them. */
class ResolverBesideChainTest {
    private static final AtomicInteger asked = new AtomicInteger();

    @AutoClose
    private static final App app = Apps.with(Mapping.class);

    @RestController
    static class Mapping {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(Customizer.withDefaults()).build();
        }

        @Bean
        IdentityResolver fromTheChain() {
            return request -> {
                asked.incrementAndGet();
                return Optional.ofNullable(request.getHeader("X-Key"))
                        .or(() -> Optional.ofNullable(request.getRemoteUser()))
                        .map(name -> Authentication.of(name, "a").withPrincipal(List.of(name)));
            };
        }

        @GetMapping("/open/often")
        String often(HttpServletRequest request) {
            return CompletableFuture.supplyAsync(request::getRemoteUser).join() + " " + request.getRemoteUser();
        }

        @GetMapping("/open/toView")
        ModelAndView toView() {
            return new ModelAndView("forward:/open/view");
        }

        @GetMapping("/open/view")
        String view(HttpServletRequest request) {
            return request.getRemoteUser() + " " + request.isUserInRole("r2");
        }

        @GetMapping("/open/isToken")
        String isToken(Principal principal) {
            return String.valueOf(principal instanceof org.springframework.security.core.Authentication);
        }
    }

    @Test
    void theResolverIsAskedOnceAndFindsTheRequestsTokenOnAnyThread() {
        asked.set(0);
        assertThat(app.get("/open/often").as("zhangsan").body()).isEqualTo("zhangsan zhangsan");
        assertThat(asked).hasValue(1);
    }

    @Test
    void aForwardShowsTheResolversCallerAndNotTheChains() {
        assertThat(app.get("/open/toView").header("X-Key", "robot").as("lisi").body())
                .isEqualTo("robot false");
    }

    /** STOMP and the actuator would read the chain's authorities from it, in place of the resolver's. */
    @Test
    void thePrincipalIsNotTheChainsToken() {
        assertThat(app.get("/open/isToken").as("zhangsan").body()).isEqualTo("false");
    }
}
