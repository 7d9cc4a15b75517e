package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Users;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.DigestUtils;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.resource.VersionResourceResolver;

class FileNamesTest {
    private static final String ON_CLASS_PATH = "dev/authz/boot/servlet/spelled/";

    @TempDir
    private static Path folder;

    private static App app;

    static class Mounts implements WebMvcConfigurer {
        @Override
        public void addResourceHandlers(ResourceHandlerRegistry registry) {
            registry.addResourceHandler("/all/**").addResourceLocations("classpath:/" + ON_CLASS_PATH);
            registry.addResourceHandler("/plans/**").addResourceLocations("classpath:/" + ON_CLASS_PATH + "inner/");
            registry.addResourceHandler("/disk/**")
                    .addResourceLocations(folder.toUri().toString())
                    .resourceChain(false)
                    .addResolver(new VersionResourceResolver()
                            .addContentVersionStrategy("/*.txt")
                            .addFixedVersionStrategy("v7", "/*.csv"));
        }

        @Bean
        RouterFunction<ServerResponse> downloads() {
            return RouterFunctions.route()
                    .GET("/fn/page/", request -> ServerResponse.ok().build())
                    .path("/fn", routes -> routes.resources("/**", new ClassPathResource(ON_CLASS_PATH)))
                    .before(request -> request)
                    .build();
        }
    }

    @BeforeAll
    static void start() throws IOException {
        for (String name : List.of("secret.txt", "open.txt", "secret.csv")) {
            Files.writeString(folder.resolve(name), "text");
        }
        Files.createSymbolicLink(folder.resolve("link.txt"), folder.resolve("secret.txt"));
        app = App.start(Users.YAML + """
                authz.rules:
                  - {path: [/plans/**, /disk/secret.txt, /disk/secret.csv, /fn/secret.txt, /fn/page], access: "hasRole('ADMIN')"}
                  - {path: /**, access: authenticated}
                """, Mounts.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static int status(String path, String user) {
        return app.get(path.replace("HASH", DigestUtils.md5DigestAsHex("text".getBytes(StandardCharsets.UTF_8))))
                .as(user)
                .status();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/all/inner/plan.txt",
                "/all/inner/plan.txt/",
                "/disk/secret-HASH.txt",
                "/disk/v7/secret.csv",
                "/disk/link.txt",
                "/fn/secret.txt/"
            })
    void aProtectedFileIsProtectedUnderEachOfItsNames(String path) {
        assertThat(status(path, "user")).isEqualTo(403);
        assertThat(status(path, "admin")).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/all/secret.txt", "/disk/open.txt", "/disk/open-HASH.txt", "/fn/inner/plan.txt", "/fn/page/"})
    void othersAreNot(String path) {
        assertThat(status(path, "user")).isEqualTo(200);
    }
}
