package dev.authz.core.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.vote.Strategy;
import java.util.List;
import org.junit.jupiter.api.Test;

class RuleTest {
    private static List<Rule> variants() {
        Rule rule = Rule.path("/x").access("denyAll");
        return List.of(
                rule,
                Rule.path("/y").access("denyAll"),
                rule.method("GET"),
                rule.access("permitAll"),
                rule.attributes("ROLE_A"),
                rule.strategy(Strategy.UNANIMOUS),
                rule.name("staff"));
    }

    @Test
    void rulesAreEqualOnlyIfAllTheirPartsAre() {
        List<Rule> rules = variants();
        for (int i = 0; i < rules.size(); i++) {
            Rule twin = variants().get(i);
            assertThat(rules.stream().filter(twin::equals))
                    .singleElement()
                    .isSameAs(rules.get(i))
                    .hasSameHashCodeAs(twin);
            assertThat(twin).isNotEqualTo(null);
        }
    }
}
