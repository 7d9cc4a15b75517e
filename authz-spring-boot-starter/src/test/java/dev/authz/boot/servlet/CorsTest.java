package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.web.servlet.FilterRegistration;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.cors.UrlBasedCorsConfigurationSource;
import org.springframework.web.filter.CorsFilter;
import org.springframework.web.servlet.config.annotation.CorsRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

class CorsTest {
    private static final String ORIGIN = "https://ui.example";
    private static final String ALLOW = "Access-Control-Allow-Origin";
    private static final AtomicInteger handled = new AtomicInteger();

    private static final String RULES = Users.YAML + "authz.rules: [{path: /**, access: hasRole('ADMIN')}]";

    @AutoClose
    private static final App app = App.start(RULES, Api.class, Mappings.class);

    // A CorsFilter ends every preflight, so each needs an application to itself.
    @AutoClose
    private static final App filtered = App.start(RULES, Api.class, BareFilter.class);

    @AutoClose
    private static final App registered = App.start(RULES, Api.class, RegisteredFilter.class);

    @RestController
    static class Api {
        @CrossOrigin(ORIGIN)
        @GetMapping("/annotated")
        int annotated() {
            return handled.incrementAndGet();
        }

        @RequestMapping({"/mapped", "/filtered", "/registered", "/plain"})
        int others() {
            return handled.incrementAndGet();
        }
    }

    static class Mappings implements WebMvcConfigurer {
        @Override
        public void addCorsMappings(CorsRegistry registry) {
            registry.addMapping("/mapped").allowedOrigins(ORIGIN);
        }
    }

    static class BareFilter {
        @Bean
        CorsFilter bare() {
            return filter("/filtered");
        }
    }

    static class RegisteredFilter {

        @Bean
        FilterRegistrationBean<CorsFilter> registered() {
            return new FilterRegistrationBean<>(filter("/registered"));
        }
    }

    private static CorsFilter filter(String path) {
        CorsConfiguration configuration = new CorsConfiguration();
        configuration.addAllowedOrigin(ORIGIN);
        UrlBasedCorsConfigurationSource source = new UrlBasedCorsConfigurationSource();
        source.registerCorsConfiguration(path, configuration);
        return new CorsFilter(source);
    }

    private static App serving(String path) {
        return Map.of("/filtered", filtered, "/registered", registered).getOrDefault(path, app);
    }

    private static Reply preflight(String path, String origin) {
        return serving(path)
                .call("OPTIONS", path)
                .header("Origin", origin)
                .header("Access-Control-Request-Method", "GET")
                .send();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/annotated", "/mapped", "/filtered", "/registered"})
    void aPreflightIsAnsweredFromTheConfigurationAndReachesNoHandler(String path) {
        int before = handled.get();
        Reply allowed = preflight(path, ORIGIN);
        Reply other = preflight(path, "https://other.example");

        assertThat(allowed.status()).isEqualTo(200);
        assertThat(allowed.header(ALLOW)).isEqualTo(ORIGIN);
        assertThat(other.status()).isEqualTo(403);
        assertThat(other.header(ALLOW)).isNull();
        assertThat(handled).hasValue(before);
    }

    @Test
    void aPreflightWithoutAConfigurationAllowsNothing() {
        int before = handled.get();

        assertThat(preflight("/plain", ORIGIN).header(ALLOW)).isNull();
        assertThat(handled).hasValue(before);
    }

    @Test
    void anOrdinaryOptionsRequestIsDecided() {
        assertThat(app.call("OPTIONS", "/mapped").header("Origin", ORIGIN).status())
                .isEqualTo(401);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/annotated", "/mapped", "/filtered", "/registered"})
    void everyReplyToAnAllowedOriginCarriesItsHeaderOnce(String path) {
        Map.of("anonymous", 401, "user", 403, "admin", 200).forEach((caller, status) -> {
            Reply reply =
                    serving(path).get(path).as(caller).header("Origin", ORIGIN).send();

            assertThat(reply.status()).isEqualTo(status);
            assertThat(reply.header(ALLOW)).isEqualTo(ORIGIN);
        });
    }

    @Test
    void aRefusalToAnotherOriginKeepsItsStatusAndCarriesNoHeader() {
        Reply reply =
                app.get("/annotated").header("Origin", "https://other.example").send();

        assertThat(reply.status()).isEqualTo(401);
        assertThat(reply.header(ALLOW)).isNull();
    }

    static class Source {
        @Bean
        CorsConfigurationSource everywhere() {
            CorsConfiguration configuration = new CorsConfiguration();
            configuration.addAllowedOrigin(ORIGIN);
            return request -> configuration;
        }
    }

    static class RegisteredForOnePath {
        @Bean
        FilterRegistrationBean<CorsFilter> one(@Qualifier("everywhere") CorsConfigurationSource source) {
            FilterRegistrationBean<CorsFilter> registration = new FilterRegistrationBean<>(new CorsFilter(source));
            registration.addUrlPatterns("/mapped/*");
            return registration;
        }
    }

    static class AnnotatedForOnePath {
        @Bean
        @FilterRegistration(urlPatterns = "/mapped/*")
        CorsFilter one(@Qualifier("everywhere") CorsConfigurationSource source) {
            return new CorsFilter(source);
        }
    }

    private static List<String> approvedBy(App application) {
        return Stream.of("/mapped", "/plain")
                .filter(path -> ORIGIN.equals(application
                        .call("OPTIONS", path)
                        .header("Origin", ORIGIN)
                        .header("Access-Control-Request-Method", "GET")
                        .send()
                        .header(ALLOW)))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(classes = {RegisteredForOnePath.class, AnnotatedForOnePath.class})
    void aSourceThatIsAppliedToOnePathApprovesNoOther(Class<?> applier) {
        try (App one = App.start(RULES, Api.class, Source.class, applier)) {
            assertThat(approvedBy(one)).containsExactly("/mapped");
        }
    }

    @Test
    void aSourceThatNothingAppliesHoldsEverywhere() {
        try (App bare = App.start(RULES, Api.class, Source.class)) {
            assertThat(approvedBy(bare)).containsExactly("/mapped", "/plain");
        }
    }
}
