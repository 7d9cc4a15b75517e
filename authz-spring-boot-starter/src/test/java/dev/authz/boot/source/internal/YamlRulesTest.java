package dev.authz.boot.source.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.rule.internal.RuleDraft;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class YamlRulesTest {
    private static List<String> read(String yaml) {
        Faults faults = new Faults();
        List<RuleDraft> drafts = YamlRules.read("rules.yml", yaml, faults);
        faults.throwIfAny();
        return drafts.stream()
                .map(rule -> rule.place() + " "
                        + rule.methods().stream().map(Located::text).toList()
                        + rule.paths().stream().map(Located::text).toList() + " "
                        + rule.access().text() + " " + rule.name())
                .toList();
    }

    @Test
    void readsRulesAsTypedAndExpandsNoPlaceholder() {
        assertThat(read("""
                # 😀 a comment
                ---
                rules:
                  - &base
                    path: /a, /code/{id:[0-9]{2,3}}
                    method: get, Post
                    access: permitAll  # a comment
                    name: 007
                  - <<: *base
                    path: [/b]
                    name: ~
                  - {"path": "/c", "access": "hasAuthority('${user.home}')"}
                """))
                .containsExactly(
                        "rules.yml:4 [get, Post][/a, /code/{id:[0-9]{2,3}}] permitAll 007",
                        "rules.yml:9 [get, Post][/b] permitAll null",
                        "rules.yml:12 [][/c] hasAuthority('${user.home}') null");
    }

    static Stream<Arguments> faulty() {
        String start = "# 😀\nrules:\n  - path: /a\n";
        return Stream.of(
                arguments(start + "    access: #id == 'x'", "rules.yml:4", "double quotes"),
                arguments(start + "    access: authenticated and #id == 'x'", "rules.yml:4", "start of a comment"),
                arguments(start + "    access: ! hasRole('A')", "rules.yml:4", "turn the expression around"),
                arguments(start + "    access: !hasRole('A')", "rules.yml:4", "turn the expression around"),
                arguments(start + "    access: &x ! anonymous", "rules.yml:4", "turn the expression around"),
                arguments(start + "    access: @guard.ok()", "rules.yml:4", "not valid YAML"),
                arguments(start + "    methods: GET", "rules.yml:4", "Did you mean method?"),
                arguments(start + "    method:", "rules.yml:4", "The value is empty"),
                arguments(start + "    path: /b", "rules.yml:4", "appears twice"),
                arguments(start + "    method: *all", "rules.yml:4", "no such anchor"),
                arguments(start + "    name: " + "[".repeat(500), "rules.yml:4", "nested deeper"),
                arguments(start + "  - /b", "rules.yml:4", "start with a dash"),
                arguments(start + "---\nrules: []", "rules.yml:5", "second document"),
                arguments(start + "strategy: unanimous", "rules.yml:4", "There is no key strategy"),
                arguments("authz:\n  rules: []", "rules.yml:2", "Start the document with \"rules:\""),
                arguments("- path: /a", "rules.yml:1", "Start it with \"rules:\""));
    }

    @ParameterizedTest
    @MethodSource("faulty")
    void aFaultNamesItsLineAndRemedy(String yaml, String place, String words) {
        Faults faults = new Faults();
        YamlRules.read("rules.yml", yaml, faults);
        assertThat(faults.list()).singleElement().satisfies(fault -> {
            assertThat(fault.place()).isEqualTo(place);
            assertThat(fault.message()).contains(words);
        });
    }

    @Test
    void aDocumentIsNoLongerReadOnceItsReportIsFullOrRepeatsItself() {
        for (String separator : List.of(", ", ",\n")) {
            Faults faults = new Faults();
            String rules = String.join(separator, Collections.nCopies(20_000, "{path: /a, access: permitAll, zzz: 1}"));
            assertThat(YamlRules.read("rules.yml", "rules: [" + rules + ", {unclosed", faults))
                    .isEmpty();
            assertThat(faults.list())
                    .isNotEmpty()
                    .noneMatch(fault -> fault.message().contains("not valid YAML"));
        }
    }
}
