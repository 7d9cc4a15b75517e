package dev.authz.core.rule.internal;

import dev.authz.core.analysis.internal.Located;
import dev.authz.core.vote.Strategy;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A rule as it was written, with the place of each part, before any check.
 *
 * @param incomplete whether a part could not be read; that is reported already, so its absence is not
 */
public record RuleDraft(
        String place,
        List<Located> paths,
        List<Located> methods,
        @Nullable Located access,
        List<Located> attributes,
        @Nullable Strategy strategy,
        @Nullable String name,
        boolean incomplete) {

    /** Drafts of rules written in code, placed as {@code source:1}, {@code source:2} and so on. */
    public static List<RuleDraft> of(String source, List<Rule> rules) {
        return IntStream.range(0, rules.size())
                .mapToObj(i -> of(rules.get(i), source + ":" + (i + 1)))
                .toList();
    }

    private static RuleDraft of(Rule rule, String place) {
        Function<String, Located> locate = text -> new Located(text.strip(), place);
        return new RuleDraft(
                place,
                rule.getPaths().stream().map(locate).toList(),
                rule.getMethods().stream().map(locate).toList(),
                rule.getAccess().map(locate).orElse(null),
                rule.getAttributes().stream().map(locate).toList(),
                rule.getStrategy().orElse(null),
                rule.getName().orElse(null),
                false);
    }
}
