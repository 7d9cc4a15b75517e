package dev.authz.core.path.internal;

import dev.authz.core.rule.internal.RuleIndex;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A parsed pattern. Requests are matched by the {@link RuleIndex}; this extracts variables and serves analysis. */
public record UrlPattern(String text, List<Segment> segments, List<String> variables) {
    public boolean isLiteral() {
        return segments.stream().allMatch(Segment.Fixed.class::isInstance);
    }

    public boolean matches(String path) {
        return align(split(path)).length > 0;
    }

    /** The variables of a path that this pattern matches. */
    public Map<String, String> capture(String path) {
        String[] parts = split(path);
        int[] starts = align(parts);
        if (starts.length == 0) {
            throw new IllegalArgumentException(text + " does not match the path");
        }
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < segments.size(); i++) {
            if (!(segments.get(i) instanceof Segment.Many many)) {
                segments.get(i).capture(parts[starts[i]], values);
            } else if (many.name() != null) {
                List<String> taken = Arrays.asList(parts).subList(starts[i], starts[i + 1]);
                values.put(many.name(), taken.isEmpty() ? "" : "/" + String.join("/", taken));
            }
        }
        return values;
    }

    public static String[] split(String path) {
        return path.substring(1).split("/", -1);
    }

    /**
     * The part at which each segment starts, and then the end; nothing if there is no match. Each {@code **} takes as
     * few parts as it can, and only the latest ever needs to take more.
     */
    private int[] align(String[] parts) {
        int count = segments.size();
        int[] starts = new int[count + 1];
        int latestMany = -1;
        int part = 0;
        int i = 0;
        while (i < count || part < parts.length) {
            if (i < count && segments.get(i) instanceof Segment.Many) {
                latestMany = i;
                starts[i++] = part;
                starts[i] = part;
            } else if (i < count
                    && part < parts.length
                    && segments.get(i).matches(parts[part], 0, parts[part].length())) {
                starts[++i] = ++part;
            } else if (latestMany >= 0 && starts[latestMany + 1] < parts.length) {
                i = latestMany + 1;
                part = ++starts[i];
            } else {
                return new int[0];
            }
        }
        return starts;
    }

    @Override
    public String toString() {
        return text;
    }
}
