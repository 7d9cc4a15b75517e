package dev.authz.boot.test.internal;

import dev.authz.boot.source.internal.FileText;
import dev.authz.core.text.internal.WorkBudget;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The text of the access file. It is stored data. */
public final class AccessText {
    private static final String HEADING = "# Who can reach each endpoint. Written by authz, format ";
    private static final String FORMAT = "1";

    private AccessText() {}

    public static String write(List<AccessLine> lines) {
        return lines.stream().map(line -> line + "\n").collect(Collectors.joining("", HEADING + FORMAT + "\n", ""));
    }

    /** Throws {@link IllegalArgumentException} with the line and the cause. */
    public static List<AccessLine> read(byte[] file) {
        List<String> lines = FileText.decode(file).lines().map(String::strip).toList();
        Map<String, AccessLine> read = new LinkedHashMap<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            try {
                if (line.startsWith(HEADING) && !line.equals(HEADING + FORMAT)) {
                    throw new IllegalArgumentException("this release of authz reads format " + FORMAT);
                }
                AccessLine parsed = line.isEmpty() || line.startsWith("#") ? null : AccessLine.parse(line);
                if (parsed != null && read.put(parsed.endpoint(), parsed) != null) {
                    throw new IllegalArgumentException("it repeats an endpoint");
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("in line " + (i + 1) + ", " + e.getMessage() + ".", e);
            }
        }
        return List.copyOf(read.values());
    }

    /** Each line that differs, with who gains and who loses. Gains come first. */
    public static String changes(List<AccessLine> before, List<AccessLine> after) {
        Map<String, AccessLine> old = before.stream().collect(Collectors.toMap(AccessLine::endpoint, line -> line));
        Map<String, AccessLine> now = after.stream().collect(Collectors.toMap(AccessLine::endpoint, line -> line));
        return Stream.concat(after.stream(), before.stream())
                .map(AccessLine::endpoint)
                .distinct()
                .filter(endpoint -> !Objects.equals(old.get(endpoint), now.get(endpoint)))
                .map(endpoint -> change(old.get(endpoint), now.get(endpoint)))
                .sorted(Comparator.comparing(text -> !text.contains("\n  gains: ")))
                .collect(Collectors.joining("\n"));
    }

    private static String change(@Nullable AccessLine old, @Nullable AccessLine now) {
        return (old == null ? "" : "\n- " + old)
                + (now == null ? "" : "\n+ " + now)
                + beyond("gains", now, old)
                + beyond("loses", old, now);
    }

    private static String beyond(String verb, @Nullable AccessLine line, @Nullable AccessLine other) {
        try {
            List<String> callers = line == null ? List.of() : line.beyond(other);
            return callers.stream().map(who -> "\n  " + verb + ": " + who).collect(Collectors.joining());
        } catch (WorkBudget.Exhausted e) {
            return "\n  " + verb + ": too intricate to say";
        }
    }
}
