package dev.authz.boot.settings.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mock.env.MockEnvironment;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class MetadataTest {
    private static JsonNode properties() throws IOException {
        try (InputStream file = Settings.class.getResourceAsStream("/META-INF/spring-configuration-metadata.json")) {
            return JsonMapper.shared().readTree(file).get("properties");
        }
    }

    @Test
    void theIdeOffersExactlyTheKeysThatAreRead() throws IOException {
        SettingsReader reader = new SettingsReader(new MockEnvironment());
        reader.settings();

        assertThat(properties()
                        .valueStream()
                        .map(property -> property.get("name").asString()))
                .containsExactlyInAnyOrderElementsOf(
                        reader.keys().stream().map(key -> "authz." + key).toList());
    }

    @Test
    void everyKeyHasATypeAndADescription() throws IOException {
        assertThat(properties().valueStream())
                .allMatch(property -> property.hasNonNull("type") && property.hasNonNull("description"));
    }

    @ParameterizedTest
    @CsvSource({"rules, dev.authz.boot.settings.internal.RuleKeys", "users, dev.authz.boot.settings.internal.UserKeys"})
    void theIdeOffersExactlyTheKeysOfAListItem(String list, Class<?> keys) {
        Settings settings =
                SettingsReader.read(new MockEnvironment().withProperty("authz." + list + "[0].zzzzzz", "1"));
        List<String> offered = Arrays.stream(keys.getRecordComponents())
                .map(RecordComponent::getName)
                .toList();

        assertThat(settings.faults())
                .singleElement()
                .asString()
                .endsWith("The keys here are " + String.join(", ", offered) + ".");
    }
}
