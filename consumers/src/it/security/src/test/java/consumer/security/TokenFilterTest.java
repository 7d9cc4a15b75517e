package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import dev.authz.core.identity.Authentication;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.www.BasicAuthenticationFilter;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** A filter that runs once a request, sets the context and saves it nowhere. */
class TokenFilterTest {
    @AutoClose
    private static final App app =
            Apps.with(Tokens.class, "server.error.path=/open/sorry", "spring.web.error.path=/open/sorry");

    static final class Changeable extends UsernamePasswordAuthenticationToken {
        private static final long serialVersionUID = 1L;
        static final GrantedAuthority CLERK = new SimpleGrantedAuthority("ROLE_CLERK");
        final ArrayList<GrantedAuthority> held = new ArrayList<>(List.of(CLERK));

        final Set<String> seen = new TreeSet<>();
        String tenant = "a";

        Changeable(UserDetails user) {
            super(user, null, List.of());
        }

        @Override
        public Collection<GrantedAuthority> getAuthorities() {
            seen.add(caller().getName());
            return held;
        }

        @Override
        public Object getPrincipal() {
            String copy = tenant;
            return (Supplier<String>) () -> copy;
        }

        @Override
        public String getName() {
            return "lisi";
        }
    }

    private static Authentication caller() {
        return dev.authz.core.identity.SecurityContextHolder.getAuthentication().orElseThrow();
    }

    static class LookingUp extends Tokens {
        final AtomicInteger calls = new AtomicInteger();

        @Bean
        dev.authz.core.intercept.AuthenticationManager lookUp() {
            return caller -> {
                calls.incrementAndGet();
                return Optional.of(caller);
            };
        }
    }

    static class Tokens {
        @Bean
        SecurityFilterChain chain(HttpSecurity http, UserDetailsService users) throws Exception {
            OncePerRequestFilter tokens = new OncePerRequestFilter() {
                @Override
                protected void doFilterInternal(
                        HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                        throws ServletException, IOException {
                    UserDetails user = users.loadUserByUsername(request.getHeader("X-Token"));
                    SecurityContextHolder.setContext(new SecurityContextImpl(
                            request.getRequestURI().endsWith("/changed")
                                    ? new Changeable(user)
                                    : UsernamePasswordAuthenticationToken.authenticated(
                                            user, null, user.getAuthorities())));
                    chain.doFilter(request, response);
                }
            };
            return http.httpBasic(Customizer.withDefaults())
                    .addFilterBefore(tokens, BasicAuthenticationFilter.class)
                    .build();
        }

        @Bean
        RouterFunction<ServerResponse> pages() {
            return RouterFunctions.route()
                    .GET(
                            "/open/sorry",
                            request -> ServerResponse.status(409)
                                    .body(dev.authz.core.identity.SecurityContextHolder.getAuthentication()
                                            .map(Authentication::getName)
                                            .orElseThrow()))
                    .GET("/open/changed", request -> {
                        List<Boolean> held =
                                new ArrayList<>(List.of(request.servletRequest().isUserInRole("CLERK")));
                        Changeable token =
                                (Changeable) SecurityContextHolder.getContext().getAuthentication();
                        for (Runnable change : List.<Runnable>of(
                                token.held::clear,
                                () -> token.held.add(Changeable.CLERK),
                                () -> token.setAuthenticated(false))) {
                            change.run();
                            held.add(request.servletRequest().isUserInRole("CLERK"));
                        }
                        return ServerResponse.ok().body(held.toString());
                    })
                    .GET("/open/tenant/changed", request -> {
                        Changeable token =
                                (Changeable) SecurityContextHolder.getContext().getAuthentication();
                        Supplier<Object> tenant = () -> ((Supplier<?>) caller().getPrincipal()).get();
                        Object first = tenant.get();
                        token.tenant = "b";
                        return ServerResponse.ok().body(first + " " + tenant.get() + " " + token.seen);
                    })
                    .GET("/open/leave", request -> {
                        SecurityContextHolder.clearContext();
                        return ServerResponse.ok().build((sent, response) -> {
                            response.sendError(409);
                            return null;
                        });
                    })
                    .build();
        }
    }

    @Test
    void aDenialOnTheAsyncDispatchIsAnsweredForTheSignedInCaller() {
        assertThat(Stream.of("lisi", "zhangsan")
                        .map(token -> app.get("/open/callable")
                                .header("X-Token", token)
                                .status()))
                .containsExactly(200, 403);
    }

    @Test
    void theErrorPageSeesThatCallerUnlessTheySignedOut() {
        assertThat(app.get("/open/conflict").header("X-Token", "lisi").body()).isEqualTo("lisi");
        assertThat(app.get("/open/leave").header("X-Token", "lisi").body()).isEqualTo("anonymousUser");
    }

    @Test
    void aTokenThatChangesInPlaceIsFollowedWithinTheRequest() {
        assertThat(app.get("/open/changed").header("X-Token", "lisi").body()).isEqualTo("[true, false, true, false]");
    }

    @Test
    void soIsAPrincipalThatItMakesAnewAndItsOwnCodeSeesNoCaller() {
        assertThat(app.get("/open/tenant/changed").header("X-Token", "lisi").body())
                .isEqualTo("a b [anonymousUser]");
    }

    @Test
    void aCallerIsLookedUpAgainOnlyIfTheTokenMayHaveChanged() {
        try (App again = Apps.with(LookingUp.class, "authz.always-reauthenticate=true")) {
            assertThat(again.get("/open/callable").header("X-Token", "lisi").status())
                    .isEqualTo(200);
            assertThat(again.context().getBean(LookingUp.class).calls).hasValue(1);
            assertThat(again.get("/open/tenant/changed")
                            .header("X-Token", "lisi")
                            .body())
                    .startsWith("a b ");
        }
    }
}
