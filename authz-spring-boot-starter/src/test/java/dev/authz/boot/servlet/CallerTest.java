package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Users;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class CallerTest {
    private static final AtomicInteger asked = new AtomicInteger();
    private static final List<Optional<Authentication>> leftOnThread = new CopyOnWriteArrayList<>();

    @AutoClose
    private static final App app = App.start(Users.YAML + """
            authz.role-hierarchy: ADMIN > STAFF
            authz.rules:
              - {path: /staff/**, access: hasRole('STAFF')}
              - {path: /not-banned, access: "!hasRole('BANNED')"}
              - {path: /guests, access: anonymous}
              - {path: /**, access: permitAll}
            """, Pages.class, Wiring.class);

    @RestController
    static class Pages {
        @GetMapping({"/plain", "/not-banned", "/guests"})
        String plain() {
            return "plain";
        }

        @GetMapping({"/who", "/staff/who"})
        String who(Authentication caller, Principal principal, HttpServletRequest request) {
            return caller.getName() + " " + (principal == null ? null : principal.getName()) + " "
                    + request.getRemoteUser();
        }

        @GetMapping("/role")
        boolean role(@RequestParam String name, HttpServletRequest request) {
            return request.isUserInRole(name);
        }

        @GetMapping("/staff/forward")
        void forward(HttpServletRequest request, HttpServletResponse response) throws ServletException, IOException {
            request.getRequestDispatcher("/staff/who").forward(request, response);
        }

        @GetMapping("/staff/later")
        Callable<String> later(HttpServletRequest request) {
            return request::getRemoteUser;
        }

        @GetMapping("/staff/fail")
        void fail() {
            throw new IllegalStateException("on purpose");
        }
    }

    static class Wiring {
        @Bean
        @Order(2)
        IdentityResolver byHeader() {
            return request -> Optional.ofNullable(request.getHeader("X-Role"))
                    .map(role -> Authentication.of("kim", "ROLE_" + role));
        }

        @Bean
        @Order(1)
        IdentityResolver voting() {
            return request -> {
                asked.incrementAndGet();
                if (request.getHeader("X-Broken") != null) {
                    throw new IllegalStateException("the directory is down");
                }
                return Optional.empty();
            };
        }

        @Bean
        FilterRegistrationBean<Filter> outermost() {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                } finally {
                    leftOnThread.add(SecurityContextHolder.getAuthentication());
                }
            });
            registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR);
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
            return registration;
        }
    }

    @BeforeEach
    void reset() {
        asked.set(0);
        leftOnThread.clear();
    }

    @Test
    void parametersAndTheServletApiNameTheSameCaller() {
        assertThat(app.get("/who").header("X-Role", "ADMIN").send().body()).isEqualTo("kim kim kim");
        assertThat(app.get("/who").send().body()).isEqualTo("anonymousUser null null");
    }

    @ParameterizedTest
    @CsvSource({"ADMIN, true", "ROLE_ADMIN, true", "STAFF, true", "**, true", "admin, false", "OTHER, false"})
    void isUserInRoleFollowsThePrefixAndTheHierarchy(String role, String held) {
        assertThat(app.get("/role?name=" + role)
                        .header("X-Role", "ADMIN")
                        .send()
                        .body())
                .isEqualTo(held);
        assertThat(app.get("/role?name=" + role).send().body()).isEqualTo("false");
    }

    @ParameterizedTest
    @CsvSource({
        "/plain, 0",
        "/missing, 0",
        "/who, 1",
        "/staff/who, 1",
        "/staff/forward, 1",
        "/staff/later, 1",
        "/staff/fail, 1",
        "/guests, 1"
    })
    void theCallerIsResolvedOnlyWhenNeededAndOnceAndLeavesTheThread(String path, int times) {
        app.get(path).header("X-Role", "ADMIN").send();

        assertThat(asked).hasValue(times);
        assertThat(leftOnThread).isNotEmpty().allMatch(Optional::isEmpty);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/not-banned", "/guests", "/staff/who", "/who"})
    void aResolverThatThrowsFailsTheRequest(String path) {
        assertThat(app.get(path)
                        .header("X-Broken", "yes")
                        .header("X-Role", "ADMIN")
                        .status())
                .isEqualTo(500);
        assertThat(asked).hasValue(1);
    }

    @Test
    void aResolverBeanReplacesTheBuiltInWays() {
        assertThat(app.get("/staff/who").as("admin").status()).isEqualTo(401);
    }
}
