package dev.authz.core.rule.internal;

import static dev.authz.core.Fixtures.ruleSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Table;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class OverlapSearchTest {

    @TestFactory
    Stream<DynamicTest> onlyRulesThatMayShareAPathAreCandidates() {
        RuleSet rules = ruleSet(List.of(
                Rule.path("/a/b", "/a/*/c", "/b/**", "/c/*.js", "/c/{v:[0-9]}", "/d/**/e")
                        .access("permitAll"),
                Rule.path("/a/b", "/a/post").method("POST").access("permitAll")));
        return Table.of("""
/a/b | [/a/b]
/a/* | [/a/b]
/a/** | [/a/b, /a/*/c]
/b/x/y | [/b/**]
/c/x.css | [/c/{v:[0-9]}]
/c/* | [/c/*.js, /c/{v:[0-9]}]
/d/x/y/e | [/d/**/e]
/d/x/y | []
""", row -> {
            AtomicInteger work = new AtomicInteger();
            assertThat(rules
                            .candidates(PatternParser.parseMapping(row[0]).segments(), HttpMethods.GET, work::addAndGet)
                            .stream()
                            .map(RuleEntry::pattern)
                            .toList())
                    .hasToString(row[1]);
            assertThat(work).hasPositiveValue();
        });
    }
}
