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
 * @param off why it is switched off, if it is
 */
public record RuleDraft(
        String place,
        List<Located> paths,
        List<Located> methods,
        @Nullable Located access,
        List<Located> attributes,
        @Nullable Strategy strategy,
        @Nullable String name,
        boolean incomplete,
        @Nullable Shorthand shorthand,
        @Nullable String off) {
    /** This rule with the paths that its shorthand stands for. */
    public RuleDraft expanded(Shorthand found) {
        List<Located> texts = found.parts().stream()
                .map(part -> new Located(part.pattern().text(), found.place()))
                .toList();
        return new RuleDraft(place, texts, methods, access, attributes, strategy, name, incomplete, found, off);
    }

    /** The name of the source whose rules stand here, if this is no rule of its own. */
    public @Nullable Located included() {
        return shorthand != null && shorthand.key().equals(Shorthand.INCLUDE)
                ? shorthand.names().get(0)
                : null;
    }

    /** A rule that needs an expression, for paths or for a shorthand that is expanded already. */
    public static RuleDraft of(
            String place, List<String> paths, List<String> methods, String access, @Nullable Shorthand shorthand) {
        Function<String, Located> locate = text -> new Located(text, place);
        List<Located> patterns = paths.stream().map(locate).toList();
        List<Located> names = methods.stream().map(locate).toList();
        RuleDraft draft =
                new RuleDraft(place, patterns, names, locate.apply(access), List.of(), null, null, false, null, null);
        return shorthand == null ? draft : draft.expanded(shorthand);
    }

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
                false,
                null,
                null);
    }
}
