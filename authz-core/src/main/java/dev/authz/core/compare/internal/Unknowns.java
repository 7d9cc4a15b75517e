package dev.authz.core.compare.internal;

import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.vote.AccessDecisionVoter;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Names what cannot be looked into, such that each equals only itself.
 *
 * @param environment a number that is equal where the same text calls the same beans
 * @param pattern declares the variables, if the requirement is a rule's
 * @param wording where they are for people to read, gives the words that alone name each
 */
record Unknowns(
        Facts facts,
        int environment,
        @Nullable UrlPattern pattern,
        @Nullable UnaryOperator<String> wording) {
    private static final Pattern LITERAL_OR_VARIABLE = Pattern.compile("'[^']*+'|#([\\p{L}\\p{N}_$]+)");

    boolean inWords() {
        return wording != null;
    }

    int value(String text, Object more) {
        return facts.of(Facts.Kind.UNKNOWN, wording != null ? wording.apply(text) : List.of(environment, text, more));
    }

    /** A voter's failure is not put into words. */
    int failure(String text, Object more) {
        if (wording == null) {
            return facts.of(Facts.Kind.FAILURE, List.of(environment, text, more));
        }
        return more instanceof AccessDecisionVoter
                ? Diagram.NO
                : facts.of(Facts.Kind.UNKNOWN, wording.apply(text) + " throws");
    }

    /** The reverse of {@link #bound}, with the names that another pattern gives to the same parts. */
    static String named(String bound, UrlPattern pattern) {
        String text = bound;
        for (String variable : pattern.variables()) {
            text = text.replace("#(" + partOf(variable, pattern) + ")", "#" + variable);
        }
        return text;
    }

    /** The text with each path variable replaced by the part of the path that it stands for. */
    String bound(String text) {
        if (pattern == null) {
            return text;
        }
        return LITERAL_OR_VARIABLE.matcher(text).replaceAll(found -> {
            String name = found.group(1);
            boolean declared = name != null && pattern.variables().contains(name);
            return Matcher.quoteReplacement(declared ? "#(" + partOf(name, pattern) + ")" : found.group());
        });
    }

    /** Whether the variable has no segment of its own at a fixed place. Access files name a failure for comparing it. */
    boolean lacksOwnSegment(String variable) {
        return pattern != null && pattern.variables().contains(variable) && segmentOf(variable, pattern) == null;
    }

    private static String partOf(String variable, UrlPattern pattern) {
        return Objects.requireNonNullElse(segmentOf(variable, pattern), variable + " of " + pattern.text());
    }

    private static @Nullable String segmentOf(String variable, UrlPattern pattern) {
        List<String> texts = PatternParser.splitOutsideBraces(pattern.text().substring(1), '/');
        Pattern whole = Pattern.compile("\\{" + Pattern.quote(variable) + "(:[^{}]*(\\{[0-9,]+}[^{}]*)*)?}");
        int at = IntStream.range(0, texts.size())
                .filter(i -> whole.matcher(texts.get(i)).matches())
                .findFirst()
                .orElse(-1);
        List<Segment> segments = pattern.segments();
        if (at >= 0 && segments.subList(0, at).stream().noneMatch(Segment.Many.class::isInstance)) {
            return "segment " + (at + 1);
        }
        if (at >= 0 && segments.subList(at, segments.size()).stream().noneMatch(Segment.Many.class::isInstance)) {
            return "segment " + (segments.size() - at) + " from the end";
        }
        return null;
    }
}
