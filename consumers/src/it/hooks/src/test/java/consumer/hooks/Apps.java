package consumer.hooks;

import static org.assertj.core.api.Assertions.catchThrowable;
import static org.springframework.security.config.Customizer.withDefaults;

import consumer.support.App;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/** Starts the application with a test's configuration. */
final class Apps {
    private Apps() {}

    static class Basic {
        @Bean
        SecurityFilterChain signIn(HttpSecurity http) throws Exception {
            return http.httpBasic(withDefaults()).build();
        }
    }

    /** With a chain that only signs callers in. */
    static App with(Class<?> hooks, String... settings) {
        return App.start(List.of(HooksApplication.class, Basic.class, hooks), settings);
    }

    static App withChain(Class<?> chain, String... settings) {
        return App.start(List.of(HooksApplication.class, chain), settings);
    }

    /** What the anonymous caller, guest, staff and admin get. */
    static List<Integer> statuses(App app, String target) {
        return Stream.of("anonymous", "guest", "staff", "admin")
                .map(user -> app.get(target).as(user).status())
                .toList();
    }

    static String refusal(Supplier<App> start) {
        return Objects.toString(catchThrowable(() -> start.get().close()), "it started");
    }
}
