package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.PostAuthorize;
import dev.authz.core.method.PreAuthorize;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;
import reactor.core.publisher.Mono;

class DeniedRepliesTest {
    @AutoClose
    private static final App app = App.start(
            Users.YAML + "authz.rules: [{path: /**, access: authenticated}]",
            Vault.class,
            Handlers.class,
            Naming.class,
            Routers.class);

    static class Vault {
        @PreAuthorize("hasRole('ADMIN')")
        String read() {
            return "secret";
        }
    }

    private static void describeResult(HttpServletResponse response) {
        response.setHeader("X-Owner", "admin");
        response.setHeader("X-Request-Id", "overwritten");
        response.addCookie(new Cookie("download", "1"));
    }

    @RestController
    static class Handlers {
        @GetMapping("/now")
        @PostAuthorize("hasRole('ADMIN')")
        String now(HttpServletResponse response, HttpSession session) {
            describeResult(response);
            return "secret";
        }

        @GetMapping("/later")
        @PostAuthorize("returnObject != 'secret' or hasRole('ADMIN')")
        Callable<String> later(HttpServletResponse response) {
            describeResult(response);
            return () -> "secret";
        }

        @Bean
        WebMvcConfigurer policy() {
            return new WebMvcConfigurer() {
                @Override
                public void addInterceptors(InterceptorRegistry registry) {
                    registry.addInterceptor(new HandlerInterceptor() {
                        @Override
                        public boolean preHandle(
                                HttpServletRequest request, HttpServletResponse response, Object handler) {
                            response.setHeader("X-Policy", "strict");
                            return true;
                        }
                    });
                }
            };
        }

        @Bean
        Filter requestId() {
            return (request, response, chain) -> {
                if (request.getDispatcherType() == DispatcherType.REQUEST) {
                    ((HttpServletResponse) response).setHeader("X-Request-Id", "7");
                }
                chain.doFilter(request, response);
            };
        }

        @Bean
        ServletRegistrationBean<HttpServlet> servlet(Vault vault) {
            return new ServletRegistrationBean<>(
                    new HttpServlet() {
                        @Override
                        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
                            if (request.getServletPath().equals("/servlet")) {
                                describeResult(response);
                                vault.read();
                                return;
                            }
                            AsyncContext async = request.startAsync();
                            async.start(() -> {
                                ((HttpServletResponse) async.getResponse())
                                        .setHeader("Cache-Control", "public, max-age=60");
                                async.complete();
                            });
                        }
                    },
                    "/servlet",
                    "/async");
        }
    }

    @RestController
    static class Naming {
        @GetMapping("/named")
        @PostAuthorize("hasRole('ADMIN')")
        String named(HttpServletResponse response) {
            describeResult(response);
            return "secret";
        }

        @ExceptionHandler
        ResponseEntity<String> denied(AccessDeniedException denial) {
            return ResponseEntity.status(403).body("ours");
        }
    }

    static class Routers {
        private static RouterFunctions.Builder routes(String prefix, Vault vault) {
            return RouterFunctions.route()
                    .GET(prefix + "/now", request -> ServerResponse.ok().body(vault.read()))
                    .GET(
                            prefix + "/later",
                            request -> ServerResponse.async(Mono.delay(Duration.ofMillis(20))
                                    .map(tick -> ServerResponse.ok().body(vault.read()))))
                    .GET(prefix + "/broken", request -> {
                        throw new IllegalStateException();
                    });
        }

        private static ServerResponse status(int status) {
            return ServerResponse.status(status).build();
        }

        @Bean
        RouterFunction<ServerResponse> functional(Vault vault) {
            return routes("/all", vault)
                    .onError(Exception.class, (error, request) -> status(502))
                    .build()
                    .and(RouterFunctions.route()
                            .path("/outer", () -> routes("", vault).build())
                            .onError(error -> true, (error, request) -> status(502))
                            .build())
                    .and(routes("/first", vault)
                            .onError(Throwable.class, (error, request) -> status(502))
                            .onError(AccessDeniedException.class, (error, request) -> status(418))
                            .build())
                    .and(routes("/last", vault)
                            .onError(AccessDeniedException.class, (error, request) -> status(418))
                            .onError(Throwable.class, (error, request) -> status(502))
                            .build())
                    .and(routes("/filter", vault)
                            .filter((request, next) -> next.handle(ServerRequest.from(request)
                                    .attribute("read", vault.read())
                                    .build()))
                            .onError(Exception.class, (error, request) -> status(502))
                            .build());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/now", "/later", "/named", "/servlet"})
    void aDenialHasNoHeaderOfTheDeniedResult(String path) {
        Reply denied = app.get(path).as("user").send();
        assertThat(denied.status()).isEqualTo(403);
        assertThat(denied.headers().toString()).doesNotContain("X-Owner", "download", "overwritten");
        assertThat(denied.header("Cache-Control")).contains("private");
        assertThat(app.get(path).as("admin").send().headers().toString())
                .contains("X-Owner", "download", "overwritten");
    }

    @Test
    void itKeepsWhatFiltersAndInterceptorsSetAndANewSession() {
        Reply denied = app.get("/now").as("user").send();
        assertThat(denied.header("X-Request-Id")).isEqualTo("7");
        assertThat(denied.header("X-Policy")).isEqualTo("strict");
        assertThat(denied.headers().get("Set-Cookie"))
                .singleElement()
                .asString()
                .startsWith("JSESSIONID");
    }

    @ParameterizedTest
    @CsvSource({"all, 403", "outer, 403", "first, 418", "last, 418", "filter, 403"})
    void onlyAnErrorHandlerThatPicksDenialsOutTakesOne(String route, int status) {
        for (String when : List.of("/now", "/later")) {
            assertThat(app.get("/" + route + when).as("user").status()).as(when).isEqualTo(status);
            assertThat(app.get("/" + route + when).as("admin").send().body()).isEqualTo("secret");
        }
        assertThat(app.get("/" + route + "/broken").as("admin").status()).isEqualTo(502);
    }

    @Test
    void aProtectedReplyStaysPrivateAfterStartAsync() {
        assertThat(app.get("/async").as("user").send().header("Cache-Control")).isEqualTo("private, max-age=60");
    }
}
