package dev.authz.boot.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.limits.RuleFile.Document;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SmallHeap
class LargestRuleFileTest {
    private static final int MIB = 1024 * 1024;
    private static final List<String> ENDINGS = List.of("orders", "items/{id}", "files/**", "**/*.js");

    @Test
    void theHeapIsAsSmallAsTheLimitsPromise() {
        assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(256L * MIB);
    }

    @Test
    void theMostPatternsAndTheMostBytesAreSwappedInAndOneMoreIsRefused(@TempDir Path folder) throws IOException {
        try (RuleFile rules = new RuleFile(folder, oneRuleEach(100_000, "USER"))) {
            assertOpenOnlyTo(rules, "user", "admin");

            assertThat(rules.replace(filledTo(16 * MIB, "ADMIN"))).isEmpty();
            assertThat(rules.size()).isEqualTo(16 * MIB);
            assertOpenOnlyTo(rules, "admin", "user");

            assertThat(rules.replace(filledTo(16 * MIB + 1, "USER")).orElseThrow())
                    .contains("limit of 16 MiB");
            assertThat(rules.replace(oneRuleEach(100_001, "USER")).orElseThrow())
                    .contains("limit of 100,000 patterns");
            assertOpenOnlyTo(rules, "admin", "user");
        }
    }

    private static void assertOpenOnlyTo(RuleFile rules, String allowed, String denied) {
        for (String path : new String[] {"/api/t0/orders", "/api/t12500/items/7", "/api/t24999/a/b.js"}) {
            assertThat(rules.app.get(path).as(allowed).status()).isEqualTo(200);
            assertThat(rules.app.get(path).as(denied).status()).isEqualTo(403);
        }
    }

    private static Document oneRuleEach(int patterns, String role) {
        return Document.ofRules(patterns, i -> "path: " + pattern(i) + "\n  " + access(i, role));
    }

    /** 100,000 patterns, four to a rule, with comments to make up the size. */
    private static Document filledTo(int bytes, String role) {
        int rules = 25_000;
        String start = "rules:\n";
        int room = bytes - start.length();
        return new Document(start, rules, i -> {
            String rule = IntStream.range(4 * i, 4 * i + 4)
                    .mapToObj(n -> "  - " + pattern(n) + "\n")
                    .collect(Collectors.joining("", "- " + access(i, role) + "\n  method: GET\n  path:\n", "#"));
            int length = room / rules + (i < room % rules ? 1 : 0);
            return rule + "-".repeat(length - rule.length() - 1) + "\n";
        });
    }

    private static String pattern(int number) {
        return "/api/t" + (number / 4) + "/" + ENDINGS.get(number % 4);
    }

    private static String access(int number, String role) {
        return "access: hasAnyRole('" + role + "', 'T" + (number % 1_000) + "')";
    }
}
