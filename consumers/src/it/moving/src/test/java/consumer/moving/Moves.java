package consumer.moving;

import static org.springframework.security.config.Customizer.withDefaults;

import consumer.support.App;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.yaml.snakeyaml.Yaml;

/** The steps that the tests share. */
final class Moves {
    static final List<String> CALLERS = List.of("anonymous", "user", "clerk", "admin");

    private Moves() {}

    static App observe(Class<?> chains, String... settings) {
        return App.start(
                List.of(Shop.class, chains),
                Stream.concat(Stream.of("authz.observe=true"), Stream.of(settings))
                        .toArray(String[]::new));
    }

    static HttpSecurity basic(HttpSecurity http) throws Exception {
        return http.httpBasic(withDefaults()).csrf(csrf -> csrf.disable()).requestCache(cache -> cache.disable());
    }

    static Map<String, Object> parsed(String yamlOrJson) {
        return new Yaml().load(yamlOrJson);
    }

    static String document(App app) {
        return app.get("/actuator/authz/import")
                .header("Accept", "application/yaml")
                .as("admin")
                .body();
    }

    /** The rules of a document, each on one line. */
    static List<String> rulesOf(String document) {
        return ((List<?>) parsed(document).get("rules"))
                .stream()
                        .map(rule -> ((Map<?, ?>) rule)
                                .values().stream().map(Object::toString).collect(Collectors.joining(" ")))
                        .toList();
    }

    static List<Integer> statuses(App app, String target) {
        return CALLERS.stream().map(name -> app.get(target).as(name).status()).toList();
    }
}
