package dev.authz.boot.route.internal;

import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.MappingMatch;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The servlet that a container picks for a path, and how it splits the path for it. */
public record ServletMatch(String name, String pattern, String path) implements HttpServletMapping {
    private static final List<MappingMatch> WEAKEST_FIRST =
            List.of(MappingMatch.DEFAULT, MappingMatch.EXTENSION, MappingMatch.PATH, MappingMatch.EXACT);

    /** By the order of the servlet specification: exact, longest prefix, ending, default. */
    static Optional<ServletMatch> among(Map<String, String> namesByPattern, String path) {
        return namesByPattern.entrySet().stream()
                .map(mapping -> new ServletMatch(mapping.getValue(), mapping.getKey(), path))
                .filter(ServletMatch::matches)
                .max(Comparator.comparingInt((ServletMatch match) -> WEAKEST_FIRST.indexOf(match.getMappingMatch()))
                        .thenComparingInt(match -> match.pattern().length()));
    }

    private boolean matches() {
        return switch (getMappingMatch()) {
            case DEFAULT -> true;
            case PATH -> (path + "/").startsWith(servletPath() + "/");
            case EXTENSION -> path.endsWith(pattern.substring(1));
            default -> path.equals(pattern.isEmpty() ? "/" : pattern);
        };
    }

    public String servletPath() {
        return getMappingMatch() == MappingMatch.PATH ? pattern.substring(0, pattern.length() - 2) : path;
    }

    public @Nullable String pathInfo() {
        return path.equals(servletPath()) ? null : path.substring(servletPath().length());
    }

    @Override
    public MappingMatch getMappingMatch() {
        return pattern.equals("/")
                ? MappingMatch.DEFAULT
                : pattern.endsWith("/*")
                        ? MappingMatch.PATH
                        : pattern.startsWith("*.") ? MappingMatch.EXTENSION : MappingMatch.EXACT;
    }

    @Override
    public String getMatchValue() {
        return "";
    }

    @Override
    public String getPattern() {
        return pattern;
    }

    @Override
    public String getServletName() {
        return name;
    }
}
