package consumer.coroutines;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuspendFunctionsTest {
    @AutoClose
    private static final App app = App.start(KotlinApplication.class);

    @ParameterizedTest
    @CsvSource(textBlock = """
            /report,                 200, 403
            /inboxes/user,           403, 200
            /notes/user?millis=0,    403, 200
            /notes/user?millis=20,   403, 200
            /notes/none?millis=20,   200, 200
            /touch,                  200, 403
            /all,                    200, 403
            """)
    void annotationsHoldBeforeAndAfter(String path, int admin, int user) {
        assertThat(app.get(path).as("admin").status()).isEqualTo(admin);
        assertThat(app.get(path).as("user").status()).isEqualTo(user);
    }

    @Test
    void runAsLastsAcrossASuspensionAndNoLonger() {
        assertThat(app.get("/raised").as("user").body()).isEqualTo("true then [ROLE_USER]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"suspending", "reactive", "callable"})
    void aGraphQlFieldIsFetchedForTheRequestsCaller(String field) {
        String query = "{\"query\": \"{" + field + "}\"}";
        assertThat(app.get("/graphql")
                        .as("admin")
                        .post(query)
                        .header("Content-Type", "application/json")
                        .body())
                .contains("\"secret\"")
                .doesNotContain("errors");
        assertThat(app.get("/graphql")
                        .as("user")
                        .post(query)
                        .header("Content-Type", "application/json")
                        .body())
                .contains("errors")
                .doesNotContain("\"secret\"");
    }

    @Test
    void mixedCallersWhoShareMutexesNeverSeeOneAnother() throws Exception {
        Random random = new Random(11);
        ExecutorService clients = Executors.newFixedThreadPool(8);
        List<Future<String>> outcomes = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            String caller = random.nextBoolean() ? "admin" : "user";
            String steps =
                    random.ints(3, 'a', 'g').mapToObj(Character::toString).collect(Collectors.joining());
            String target = "/"
                    + List.of("suspending", "flow", "both", "flux", "merged", "published", "paced")
                            .get(random.nextInt(7))
                    + "/" + steps;
            outcomes.add(clients.submit(() -> {
                String seen = app.get(target).as(caller).body().replaceAll("[\\[\\]\"]", "");
                return seen.equals(caller) ? "" : target + " as " + caller + " saw " + seen;
            }));
        }
        clients.shutdown();
        List<String> wrong = new ArrayList<>();
        for (Future<String> outcome : outcomes) {
            wrong.add(outcome.get());
        }
        assertThat(wrong).containsOnly("");
        assertThat(app.context().getBean(Shared.class).getSeenByJob()).containsExactly("nobody");
    }
}
