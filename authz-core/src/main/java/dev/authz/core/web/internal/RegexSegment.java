package dev.authz.core.web.internal;

import java.util.Map;
import java.util.Objects;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;

/** A segment with a {@code {name:regex}}, which Spring's own PathPattern matches. */
public final class RegexSegment implements Segment {
    private static final PathContainer.Options ALREADY_DECODED = PathContainer.Options.create('/', false);

    private final String text;
    private final String shape;
    private final PathPattern pattern;

    RegexSegment(String text, String shape, PathPattern pattern) {
        this.text = text;
        this.shape = shape;
        this.pattern = pattern;
    }

    public String text() {
        return text;
    }

    /** The segment without its variables' names. Equal shapes match the same text. */
    public String shape() {
        return shape;
    }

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
