package dev.authz.core.compare.internal;

import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Names what cannot be looked into, such that each equals only itself.
 *
 * @param world equal where the same text calls the same beans
 * @param pattern declares the variables, if the requirement is a rule's
 * @param inWords whether they are for people to read, so that each is its text alone and none fails
 */
record Unknowns(Facts facts, int world, @Nullable UrlPattern pattern, boolean inWords) {
    private static final Pattern LITERAL_OR_VARIABLE = Pattern.compile("'[^']*+'|#([\\p{L}\\p{N}_$]+)");

    int value(String text, Object more) {
        return facts.of(Facts.Kind.UNKNOWN, inWords ? text : List.of(world, text, more));
    }

    int failure(String text, Object more) {
        return inWords ? Diagram.NO : facts.of(Facts.Kind.FAILURE, List.of(world, text, more));
    }

    /** The text with each path variable replaced by the part of the path that it stands for. */
    String bound(String text) {
        return pattern == null
                ? text
                : LITERAL_OR_VARIABLE
                        .matcher(text)
                        .replaceAll(found -> Matcher.quoteReplacement(
                                found.group(1) != null && pattern.variables().contains(found.group(1))
                                        ? "#(" + partOf(found.group(1), pattern) + ")"
                                        : found.group()));
    }

    private static String partOf(String variable, UrlPattern pattern) {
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
        return variable + " of " + pattern.text();
    }
}
