package dev.authz.boot.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.source.internal.FileText;
import dev.authz.boot.source.internal.YamlRules;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleSet;
import java.util.List;

/** The bytes of a rule file yield every rule that they hold, or faults that each name a place in the file. */
public final class DocumentTarget {
    static final List<String> SEEDS = List.of(
            """
            # 😀
            ---
            rules:
              - &base
                path: /a, /code/{id:[0-9]{2,3}}
                method: get, Post
                access: permitAll  # open
                name: 007
              - <<: *base
                path: [/b, '/c/**']
                strategy: unanimous
            ...
            """, """
            %YAML 1.1
            %TAG !e! tag:e,2000:
            ---
            rules:
            - ? path
              : !!str "/\\x41\\u0042\\U00000043"
              access: >-
                hasRole('A')
                or denyAll
              name: !e!%41 |2+
                x
            """, "\ufeff{\"rules\": [{path: /**, attributes: [ROLE_A, IS_AUTHENTICATED_FULLY], name: ~}]}\r\n");

    private DocumentTarget() {}

    public static void fuzzerInitialize() {
        WarmUp.with(SEEDS, DocumentTarget::fuzzerTestOneInput);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String text;
        try {
            text = FileText.decode(input);
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal).hasMessageEndingWith("Save it as UTF-8.");
            return;
        }
        Faults faults = new Faults();
        List<RuleDraft> drafts = YamlRules.read("rules.yml", text, faults);
        RuleSet rules = Engines.index(Engines.fresh(), drafts, faults);
        if (faults.count() == 0) {
            assertThat(rules.rules()).hasSameSizeAs(drafts);
        }
        faults.list().forEach(fault -> assertThat(fault.toString()).startsWith("rules.yml"));
    }
}
