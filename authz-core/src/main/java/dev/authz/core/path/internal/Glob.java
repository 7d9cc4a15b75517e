package dev.authz.core.path.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A segment of text, {@code ?}, {@code *} and plain variables. It is matched without backtracking, where Spring's
 * regular expression for it can take time that grows with a power of the number of stars.
 */
public final class Glob implements Segment {
    // The runs of text and ? around the gaps, where a gap is a * or a variable.
    private final String[] runs;
    private final @Nullable String[] gapNames;
    private final boolean matchesEmpty;
    private final String shape;

    Glob(List<String> runs, List<@Nullable String> gapNames, boolean last) {
        this.runs = runs.toArray(String[]::new);
        this.gapNames = gapNames.toArray(String[]::new);
        this.shape = String.join("*", runs).replaceAll("\\*+", "*").intern();
        this.matchesEmpty = last && shape.equals("*") && gapNames.stream().allMatch(Objects::isNull);
    }

    /** The segment with each variable as {@code *}. Equal shapes match the same non-empty text. */
    public String shape() {
        return shape;
    }

    /** Whether it matches the nothing after a trailing slash, as a final {@code *} does in Spring. */
    public boolean matchesEmpty() {
        return matchesEmpty;
    }

    @Override
    public Optional<String> example() {
        return Optional.of(shape().replaceAll("[*?]", "x"));
    }

    @Override
    public boolean matches(String path, int from, int to) {
        return from == to ? matchesEmpty : place(path, from, to, null);
    }

    @Override
    public void capture(String segment, Map<String, String> variables) {
        place(segment, 0, segment.length(), variables);
    }

    /** Places each run as far right as it goes, which gives earlier variables the longest values, as Spring does. */
    private boolean place(String path, int from, int to, @Nullable Map<String, String> variables) {
        int last = runs.length - 1;
        int gapEnd = startOfRun(runs[last], path, from, to);
        for (int i = last - 1; i >= 0 && gapEnd >= 0; i--) {
            int gapStart = i == 0 ? Math.min(gapEnd, endOfFirstRun(path, from, to)) : gapEnd;
            int start = startOfRun(runs[i], path, from, gapStart);
            while (start < 0 && i > 0 && gapStart > from) {
                gapStart -= widthBefore(path, from, gapStart);
                start = startOfRun(runs[i], path, from, gapStart);
            }
            String name = gapNames[i];
            if (variables != null && name != null) {
                variables.put(name, path.substring(gapStart, gapEnd));
            }
            gapEnd = start;
        }
        return gapEnd == from;
    }

    private int endOfFirstRun(String path, int from, int to) {
        int end = from;
        for (int i = 0; i < runs[0].length() && end < to; i++) {
            end += runs[0].charAt(i) == '?' ? Character.charCount(path.codePointAt(end)) : 1;
        }
        return end;
    }

    /** Where the run starts if it ends at {@code end}, or -1 if it does not match there. */
    private int startOfRun(String run, String path, int from, int end) {
        int at = end;
        for (int i = run.length() - 1; i >= 0; i--) {
            char wanted = run.charAt(i);
            if (at == from || (wanted != '?' && wanted != path.charAt(at - 1))) {
                return -1;
            }
            at -= wanted == '?' ? widthBefore(path, from, at) : 1;
        }
        return at;
    }

    /** In Spring, ? takes a whole code point beside a gap, and one UTF-16 unit otherwise. */
    private int widthBefore(String path, int from, int at) {
        return runs.length > 1 && at - from > 1 ? Character.charCount(path.codePointBefore(at)) : 1;
    }
}
