package dev.authz.boot.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.lint.internal.RuleAnalysis;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.web.Rule;
import java.util.ArrayList;
import java.util.List;

/**
 * Each line is a pattern, and also a path. Patterns are refused with a cause, or can be indexed and analysed; the index
 * then finds the pattern that a scan finds.
 */
public final class PatternTarget {
    static final List<String> SEEDS = List.of(
            "/a/**\n/a/b\n/**/*.js\n/a/b.js",
            "/{id:[0-9]{2,3}}/x\n/{a}-{b}/?\n/12/x\n/1-2/😀",
            "/f/{*rest}\n/{*first}/x\n/*/\n/f/\n/*",
            "/**/a/**/b\n/a*b*c/{n:(?:x|y)+}.txt\n/abc/x.txt");

    private PatternTarget() {}

    public static void fuzzerInitialize() {
        WarmUp.with(SEEDS, PatternTarget::fuzzerTestOneInput);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        List<String> lines = new String(input, UTF_8).lines().limit(6).toList();
        List<Rule> sound = new ArrayList<>();
        for (String line : lines) {
            try {
                PatternParser.parse(line.strip(), PathReader.STRICT);
                sound.add(Rule.path(line).access(sound.size() % 2 == 0 ? "permitAll" : "denyAll"));
            } catch (IllegalArgumentException refusal) {
                assertThat(refusal).isExactlyInstanceOf(IllegalArgumentException.class);
                assertThat(refusal.getMessage()).endsWith(".");
            }
        }
        Engine engine = Engines.fresh();
        Faults faults = new Faults();
        RuleSet rules = Engines.index(engine, RuleDraft.of("rules", sound), faults);
        assertThat(faults.list()).isEmpty();
        RuleAnalysis.of(rules, engine)
                .forEach(finding -> assertThat(finding.toString()).isNotBlank());
        lines.forEach(line -> match(rules, line));
    }

    private static void match(RuleSet rules, String raw) {
        String path;
        try {
            path = PathReader.STRICT.read(raw);
        } catch (AmbiguousPathException refusal) {
            return;
        }
        RuleEntry scanned = rules.entries().stream()
                .filter(entry -> entry.pattern().matches(path))
                .findFirst()
                .orElse(null);
        assertThat(rules.mayGovern("GET", path).get(0) instanceof RuleEntry found ? found : null)
                .isSameAs(scanned);
        if (scanned != null) {
            assertThat(scanned.pattern().capture(path).keySet())
                    .containsExactlyInAnyOrderElementsOf(scanned.pattern().variables());
        }
    }
}
