package dev.authz.boot.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Users;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@SmallHeap
class ApplicationYmlLimitsTest {
    @Test
    void rulesAtEveryLimitAtOnceWork() {
        List<AtLimit> limits = AtLimit.all();
        String yaml = Users.YAML + yaml(AtLimit::within) + patterns(100_000 - limits.size());

        try (App app = App.start(yaml, Echo.class)) {
            for (AtLimit limit : limits) {
                assertThat(app.get(limit.path()).as("admin").status()).isEqualTo(200);
                assertThat(app.get(limit.path()).as("user").status()).isEqualTo(403);
            }
            assertThat(app.get("/p99996").status()).isEqualTo(200);
            assertThat(app.get("/p99997").status()).isEqualTo(401);
        }
    }

    @Test
    void rulesPastTheLimitsAreRefusedByName() {
        assertThat(App.refusal(yaml(AtLimit::past)))
                .contains(AtLimit.all().stream().map(AtLimit::name).toList());
    }

    @Test
    void onePatternTooManyIsRefusedByName() {
        assertThat(App.refusal("authz.rules:\n" + patterns(100_001))).contains("limit of 100,000 patterns");
    }

    private static String yaml(Function<AtLimit, String> rules) {
        return AtLimit.all().stream()
                .map(limit -> rules.apply(limit).replace("rules:\n", ""))
                .collect(Collectors.joining("", "authz.rules:\n", ""));
    }

    /** A hundred to a line, since Boot's own index of 100,000 keys would take most of the heap. */
    private static String patterns(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> (i % 100 == 0 ? "\n  - /p" : ", /p") + i)
                .collect(Collectors.joining("", "- access: permitAll\n  path:", "\n"));
    }
}
