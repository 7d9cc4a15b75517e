package dev.authz.core.rule.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Fixtures;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CompiledRuleTest {
    private static CompiledRule compiled(Rule rule) {
        return Fixtures.ruleSet(List.of(rule)).entries().get(0).rule();
    }

    @Test
    void aPathIsComparedWithFixedSegmentsAndWithLiteralsBesideAVariable() {
        assertThat(compiled(Rule.path("/a/{id}/b").access("#id != 'root'")).literals())
                .containsExactly("a", "b", "root");
        assertThat(compiled(Rule.path("/a/{id}").access("hasRole('X')")).literals())
                .containsExactly("a");
        assertThat(compiled(Rule.path("/a/*").attributes("ROLE_X")).literals()).containsExactly("a");
    }

    @Test
    void onlyAnExpressionThatMayDenyByAVariableKeepsValuesOut() {
        assertThat(Stream.of(
                                Rule.path("/{id}").access("#id != 'root'"),
                                Rule.path("/{id}").access("#id == authentication.name"),
                                Rule.path("/{id}").attributes("ROLE_X"))
                        .map(rule -> compiled(rule).mayKeepValuesOut()))
                .containsExactly(true, false, false);
    }
}
