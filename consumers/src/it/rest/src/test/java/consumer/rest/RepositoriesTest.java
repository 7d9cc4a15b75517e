package consumer.rest;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import consumer.support.App;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepositoriesTest {
    @AutoClose
    private static final App app = App.start(Library.class);

    /** The cells of admin and user. */
    @ParameterizedTest
    @CsvSource({
        "/api/books, GG, 200",
        "/api/loans, G?, 403",
        "/count/books, GG, 200",
        "/count/loans, GD, 403",
        "/count/owed, GD, 403",
        "/count/fine, G?, 403",
        "/count/bound, G?, 403",
        "/count/absorbed, G?, 200"
    })
    void theMatrixKnowsTheirRoutesAndChecks(String path, String cells, int user) {
        List<String> found = JsonPath.read(
                app.get("/actuator/authz/matrix").as("admin").body(),
                "endpoints[?(@.path == '" + path + "' && 'GET' in @.methods)].cells");
        assertThat(found).isNotEmpty().allMatch(row -> row.startsWith(cells, 2), found.toString());
        assertThat(app.get(path).as("user").status()).isEqualTo(user);
    }

    @Test
    void aRuleForOneIsNoFindingAndHoldsForEachSpellingOfItsId() {
        assertThat(JsonPath.<List<Object>>read(
                        app.get("/actuator/authz").as("admin").body(), "findings"))
                .isEmpty();
        assertThat(Stream.of("1", "01", "2")
                        .map(id -> app.get("/api/books/" + id).as("user").status()))
                .containsExactly(403, 403, 404);
    }
}
