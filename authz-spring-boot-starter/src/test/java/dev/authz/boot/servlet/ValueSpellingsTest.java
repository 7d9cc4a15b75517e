package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Users;
import dev.authz.core.analysis.Finding;
import jakarta.servlet.http.HttpServletResponse;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.propertyeditors.StringTrimmerEditor;
import org.springframework.core.convert.converter.Converter;
import org.springframework.web.bind.WebDataBinder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.InitBinder;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class ValueSpellingsTest {
    private static final String KEY = "0000000a-0000-0000-0000-00000000000b";

    @AutoClose
    private static final App app =
            App.start(Users.YAML + """
            spring.mvc.servlet.path: /app
            authz.rules:
              - {path: /app/agents/007, access: authenticated}
              - {path: "/app/big/{id:[0-9][0-9]+}", access: authenticated}
              - {path: "/app/named/{id}", access: "#id != '1' or hasRole('ADMIN')"}
              - {path: "/app/staff/{id}", access: "'user' + #id == authentication.name + '007'"}
              - {path: "/app/levels/{level:top-secret|inner}", access: "hasRole('ADMIN')"}
              - {path: "/app/weights/{weight:[0-9]+}", access: authenticated}
              - path: [/app/weights/*, /app/trimmed/boss, /app/accounts/1, /app/padded/001, /app/keys/%s, /app/shelves/SECRET, /app/flags/true, /app/prices/1.5,
                       /app/pairs/1/2, /app/docs/doc-1.json, /app/bound/1, /app/owners/1/**, /app/optional/1, /app/texts/1,
                       /app/agents/*, /app/big/*, /app/days/2024-01-01, /app/lists/1]
                access: hasRole('ADMIN')
              - {path: /**, access: authenticated}
            """.formatted(KEY), Handlers.class, Owners.class, Trimming.class, Levels.class);

    enum Shelf {
        OPEN,
        SECRET
    }

    enum Level {
        OUTER,
        INNER,
        TOP_SECRET
    }

    static class Levels implements Converter<String, Level> {
        @Override
        public Level convert(String text) {
            return Level.valueOf(text.toUpperCase(Locale.ROOT).replace('-', '_'));
        }
    }

    @RestController
    static class Trimming {
        @InitBinder
        void trim(WebDataBinder binder) {
            binder.registerCustomEditor(String.class, new StringTrimmerEditor(true));
        }

        @GetMapping("/trimmed/{name}")
        void name(@PathVariable String name) {}
    }

    record Query(long id) {}

    @RestController
    static class Handlers {
        @GetMapping({
            "/accounts/{id}",
            "/padded/{id}",
            "/agents/{id}",
            "/big/{id}",
            "/named/{id}",
            "/staff/{id}",
            "/docs/doc-{id}.json"
        })
        void number(@PathVariable long id) {}

        @GetMapping("/keys/{key}")
        void key(@PathVariable("key") UUID other) {}

        @GetMapping("/shelves/{shelf}")
        void shelf(@PathVariable Shelf shelf) {}

        @GetMapping("/levels/{level}")
        void level(@PathVariable Level level) {}

        @GetMapping("/weights/{weight}")
        void weight(@PathVariable double weight) {}

        @GetMapping("/flags/{flag}")
        void flag(@PathVariable boolean flag) {}

        @GetMapping("/prices/{price}")
        void price(@PathVariable BigDecimal price) {}

        @GetMapping("/pairs/{a}/{b}")
        void pair(@PathVariable int a, @PathVariable Integer b) {}

        @GetMapping("/bound/{id}")
        void bound(Query query, HttpServletResponse response) {}

        @GetMapping("/optional/{id}")
        void optional(@PathVariable Optional<Long> id) {}

        @GetMapping("/texts/{id}")
        void text(@PathVariable String id) {}

        @GetMapping("/days/{day}")
        void day(@PathVariable LocalDate day) {}

        @GetMapping("/lists/{ids}")
        void list(@PathVariable List<Long> ids) {}
    }

    @RestController
    static class Owners {
        @ModelAttribute("owner")
        String owner(@PathVariable int ownerId) {
            return "owner " + ownerId;
        }

        @GetMapping("/owners/{ownerId}/pets")
        void pets() {}
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "accounts/01",
                "accounts/0x1",
                "accounts/+1",
                "accounts/%201",
                "accounts/%231",
                "accounts/%D9%A1",
                "padded/1",
                "padded/01",
                "keys/A-0-0-0-B",
                "shelves/SECRET%20",
                "flags/yes",
                "flags/1",
                "prices/1.50",
                "prices/15e-1",
                "pairs/01/2",
                "pairs/01/02",
                "docs/doc-01.json",
                "bound/01",
                "owners/01/pets",
                "optional/01",
                "big/01",
                "named/01",
                "agents/7",
                "levels/INNER",
                "levels/top_secret"
            })
    void anotherSpellingOfAProtectedValueIsProtected(String path) {
        assertThat(app.get("/app/" + path).as("user").status()).isEqualTo(403);
        assertThat(app.get("/app/" + path).as("admin").status()).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "accounts/2",
                "accounts/02",
                "accounts/010",
                "shelves/OPEN",
                "flags/no",
                "pairs/01/3",
                "texts/01",
                "agents/007",
                "big/010",
                "named/02",
                "staff/007",
                "levels/outer",
                "weights/5",
                "prices/1e999999999"
            })
    void otherValuesAreNot(String path) {
        assertThat(app.get("/app/" + path).as("user").status()).isEqualTo(200);
    }

    @Test
    void aRuleOnAValueOfAnotherTypeIsNamed() {
        assertThat(app.bean(PolicyInForce.class).current().findings())
                .filteredOn(finding -> finding.message().contains("another spelling"))
                .extracting(Finding::text)
                .containsExactlyInAnyOrder(
                        "path: /app/days/2024-01-01", "path: /app/lists/1", "path: /app/trimmed/boss");
    }

    @RestController
    static class Versioned {
        @GetMapping(path = "/api/{version}/report", version = "1")
        void first() {}

        @GetMapping(path = "/api/{version}/report", version = "2")
        void second() {}

        @GetMapping({"/api/{version}/users/{id}", "/api/{version}/tier/2"})
        void user() {}
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/v2/**", "/api/2.0/**", "/api/v2*/**", "/api/{v:v[2-9]}/**"})
    void aRuleForAnApiVersionGovernsEachSpelling(String pattern) {
        try (App api = App.start(Users.YAML + """
                spring.mvc.apiversion: {use.path-segment: 1, required: false}
                authz.rules:
                  - {path: "%s", access: "hasRole('ADMIN')"}
                  - {path: /api/v1/**, access: permitAll}
                  - {path: /oauth2/**, access: permitAll}
                  - {path: "/api/*/users/{id}", access: "#id != 'v1'"}
                  - {path: /**, access: authenticated}
                """.formatted(pattern), Versioned.class)) {
            for (String version : List.of("v2", "2", "V2", "v2.0.0", "x02")) {
                assertThat(api.get("/api/" + version + "/report").as("user").status())
                        .as(version)
                        .isEqualTo(403);
                assertThat(api.get("/api/" + version + "/report").as("admin").status())
                        .as(version)
                        .isEqualTo(200);
            }
            assertThat(api.get("/api/v1/report").status()).isEqualTo(200);
            assertThat(api.get("/api/2/tier/2").as("user").status()).isEqualTo(403);
            assertThat(api.get("/api/2/users/7").as("user").status()).isEqualTo(403);
            assertThat(api.get("/api/1/users/1").as("user").status()).isEqualTo(200);
        }
    }
}
