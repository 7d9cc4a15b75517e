package dev.authz.core.lint.internal;

import dev.authz.core.path.internal.Glob;
import dev.authz.core.path.internal.RegexSegment;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An example path.
 *
 * @param segments fixed text, or a regex that stands for some text that it matches
 */
public record ExamplePath(List<Segment> segments) {
    private static final Segment ANY = new Segment.Fixed("x");
    /** Texts that the usual regexes match. */
    public static final List<String> GUESSES = List.of(
            "1",
            "x",
            "12",
            "123",
            "1234",
            "X",
            "ab",
            "abc",
            "v1",
            "x.js",
            "2020-01-01",
            "00000000-0000-0000-0000-000000000000");

    /** The plainest path that a pattern matches. */
    static ExamplePath of(UrlPattern pattern) {
        // One is kept for each rule that governs an endpoint, so it shares what it can.
        if (pattern.isLiteral()) {
            return new ExamplePath(pattern.segments());
        }
        return new ExamplePath(
                pattern.segments().stream().map(ExamplePath::plainest).toList());
    }

    private static Segment plainest(Segment segment) {
        if (segment instanceof Glob glob) {
            String text = glob.shape().replace('*', 'x').replace('?', 'x');
            return text.equals("x") ? ANY : new Segment.Fixed(text);
        }
        return segment instanceof Segment.Many ? ANY : segment;
    }

    boolean isConcrete() {
        return segments.stream().allMatch(Segment.Fixed.class::isInstance);
    }

    /** The path as text. A regex for which no value can be guessed is shown as written. */
    public String path() {
        return segments.stream().map(ExamplePath::textOf).collect(Collectors.joining("/", "/", ""));
    }

    private static String textOf(Segment segment) {
        return segment instanceof RegexSegment regex
                ? GUESSES.stream().filter(regex::surelyMatches).findFirst().orElse(regex.text())
                : ((Segment.Fixed) segment).text();
    }
}
