package dev.authz.core.path.internal;

import java.util.Map;
import java.util.Objects;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;

/**
 * A segment with a {@code {name:regex}}, which Spring's own PathPattern matches.
 *
 * @param shape the segment without its variables' names; equal shapes match the same text
 */
public record RegexSegment(String text, String shape, PathPattern pattern) implements Segment {
    private static final PathContainer.Options ALREADY_DECODED = PathContainer.Options.create('/', false);

    @Override
    public boolean matches(String path, int from, int to) {
        return from < to && pattern.matches(asPath(path.substring(from, to)));
    }

    /** For analysis, which claims nothing of a regex that gives up on some text. */
    public boolean surelyMatches(String segment) {
        try {
            return matches(segment, 0, segment.length());
        } catch (IllegalStateException | StackOverflowError tooHard) {
            return false;
        }
    }

    @Override
    public void capture(String segment, Map<String, String> variables) {
        variables.putAll(
                Objects.requireNonNull(pattern.matchAndExtract(asPath(segment))).getUriVariables());
    }

    private static PathContainer asPath(String segment) {
        return PathContainer.parsePath("/" + segment, ALREADY_DECODED);
    }
}
