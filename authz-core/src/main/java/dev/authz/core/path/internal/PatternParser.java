package dev.authz.core.path.internal;

import dev.authz.core.text.internal.Limits;
import dev.authz.core.text.internal.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/** Parses one pattern. Spring's PathPatternParser judges the syntax of each segment that has variables. */
public final class PatternParser {
    private static final Pattern QUERY = Pattern.compile("\\?[\\w.-]+=");
    private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");

    private final List<String> variables = new ArrayList<>();
    private final StringBuilder outsideBraces = new StringBuilder();

    private final Map<String, Segment> shared;

    private PatternParser(Map<String, Segment> shared) {
        this.shared = shared;
    }

    /** Parses a rule's pattern, or throws IllegalArgumentException with the cause and remedy. */
    public static UrlPattern parse(String text, PathReader paths) {
        return parse(text, paths, new HashMap<>());
    }

    /** The same, for one of many patterns, which hold one copy of each segment that they have in common. */
    public static UrlPattern parse(String text, PathReader paths, Map<String, Segment> shared) {
        if (text.length() > Limits.PATTERN_LENGTH) {
            throw new IllegalArgumentException("The pattern is longer than the limit of "
                    + Limits.number(Limits.PATTERN_LENGTH) + " characters. Shorten it with wildcards.");
        }
        PatternParser parser = new PatternParser(shared);
        UrlPattern pattern = parser.read(text);
        String reason = whyNoRequestHas(parser.outsideBraces.toString(), paths);
        if (reason != null) {
            throw new IllegalArgumentException(reason);
        }
        return pattern;
    }

    /** Parses the pattern of one of the application's own mappings, whether or not a request can have it. */
    public static UrlPattern parseMapping(String text) {
        return new PatternParser(new HashMap<>()).read(text);
    }

    private UrlPattern read(String text) {
        if (!text.startsWith("/")) {
            throw new IllegalArgumentException(
                    text.contains("://")
                            ? "A pattern is a path, without scheme or host. Start it with /."
                            : "A pattern starts with a slash. Write /" + Text.clipped(text) + ".");
        }
        List<String> parts = splitOutsideBraces(text.substring(1), '/');
        List<Segment> segments = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            outsideBraces.append('/');
            Segment segment = segment(parts.get(i), i == parts.size() - 1);
            if (segment instanceof Segment.Many many && many.name() != null && i > 0 && i < parts.size() - 1) {
                throw new IllegalArgumentException(
                        parts.get(i) + " may stand only first or last. In the middle, write **.");
            }
            // A * that stands last also matches a trailing slash, so it is not the same as any other.
            boolean takesEmpty = segment instanceof Glob glob && glob.matchesEmpty();
            segments.add(shared.computeIfAbsent(takesEmpty ? "/" : parts.get(i), unused -> segment));
        }
        return new UrlPattern(text, List.copyOf(segments), List.copyOf(variables));
    }

    /** Splits at each separator that is not inside {@code {...}}. */
    public static List<String> splitOutsideBraces(String text, char separator) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        int i = 0;
        while (i < text.length()) {
            if (text.charAt(i) == separator) {
                parts.add(text.substring(start, i));
                start = i + 1;
            }
            i = text.charAt(i) == '{' ? afterBraces(text, i) : i + 1;
        }
        parts.add(text.substring(start));
        return parts;
    }

    private static int afterBraces(String text, int open) {
        int depth = 0;
        int i = open;
        do {
            char c = text.charAt(i);
            depth += c == '{' ? 1 : c == '}' ? -1 : 0;
            i += c == '\\' ? 2 : 1;
        } while (depth > 0 && i < text.length());
        return Math.min(i, text.length());
    }

    private Segment segment(String text, boolean last) {
        if (text.equals("**")) {
            outsideBraces.append(text);
            return new Segment.Many(null);
        }
        if (text.chars().noneMatch(c -> "*?{}".indexOf(c) >= 0)) {
            outsideBraces.append(text);
            return new Segment.Fixed(text);
        }
        PathPattern spring = text.contains("{") || text.contains("}") ? parsedBySpring(text) : null;
        if (text.startsWith("{*")) {
            outsideBraces.append("**");
            return new Segment.Many(declare(text.substring(2, text.length() - 1)));
        }
        List<String> runs = new ArrayList<>();
        List<@Nullable String> gapNames = new ArrayList<>();
        StringBuilder shape = new StringBuilder();
        boolean hasRegex = false;
        int runStart = 0;
        int i = 0;
        while (i < text.length()) {
            char c = text.charAt(i);
            int next = c == '{' ? afterBraces(text, i) : i + 1;
            outsideBraces.append(c == '{' ? '*' : c);
            shape.append(c);
            if (c == '{' || c == '*') {
                runs.add(text.substring(runStart, i));
                runStart = next;
            }
            if (c == '*') {
                gapNames.add(null);
            } else if (c == '{') {
                String[] nameAndRegex = text.substring(i + 1, next - 1).split(":", 2);
                gapNames.add(declare(nameAndRegex[0]));
                if (nameAndRegex.length == 2) {
                    hasRegex = true;
                    checkRegex(nameAndRegex[1]);
                    shape.append(':').append(nameAndRegex[1]);
                }
                shape.append('}');
            }
            i = next;
        }
        runs.add(text.substring(runStart));
        return hasRegex
                ? new RegexSegment(text, shape.toString(), Objects.requireNonNull(spring))
                : new Glob(runs, gapNames, last);
    }

    private static PathPattern parsedBySpring(String segment) {
        try {
            return PathPatternParser.defaultInstance.parse("/" + segment);
        } catch (IllegalArgumentException e) {
            String cause = e.getCause() instanceof PatternSyntaxException regex
                    ? regex.getDescription() + " in the regex"
                    : e.getMessage();
            String remedy = "Write a variable as {name}, {name:regex} or {*name}; a regex cannot contain a slash.";
            throw new IllegalArgumentException(
                    "The segment " + Text.clipped(segment) + " is malformed: " + cause + ". " + remedy, e);
        }
    }

    /** Spring finds a capturing group only when a request arrives, and then throws. */
    private static void checkRegex(String regex) {
        int groups;
        try {
            groups = Pattern.compile(regex).matcher("").groupCount();
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("The regex " + regex + " is malformed: " + e.getDescription() + ".", e);
        }
        if (groups > 0) {
            throw new IllegalArgumentException(
                    "The regex " + regex + " has a capturing group. Write (?:...) in place of (...).");
        }
    }

    private String declare(String name) {
        if (name.isEmpty()) {
            throw new IllegalArgumentException("A variable has no name. Write {name} or *.");
        }
        if (variables.contains(name)) {
            throw new IllegalArgumentException("The variable " + name + " appears twice. Rename one.");
        }
        variables.add(name);
        return name;
    }

    /** A pattern that matches nothing would silently leave its requests to a later rule. */
    private static @Nullable String whyNoRequestHas(String text, PathReader paths) {
        if (text.contains("//") || (text + "/").contains("/./") || (text + "/").contains("/../")) {
            return "No request can match, since a path with //, . or .. segments is refused. Remove them.";
        }
        if (text.contains("\\")) {
            return "No request can match, since a path with a backslash is refused. Separate segments with /.";
        }
        if (text.chars().anyMatch(c -> PathReader.isControl(c) || c == 0x200b || c == 0xfeff)) {
            return "The pattern contains an invisible character. Type it afresh, on one line.";
        }
        if (text.contains(";") && !paths.allowSemicolon()) {
            return "No request can match, since a path with a semicolon is refused. Separate patterns with commas.";
        }
        if (text.contains("%") && !paths.allowEncodedPercent()) {
            return ESCAPE.matcher(text).find()
                    ? "Patterns match the decoded path. Write the character itself, such as a space for %20."
                    : "No request can match, since a path with a percent sign is refused. Set authz.web.allow-in-path to encoded-percent.";
        }
        if (QUERY.matcher(text).find()) {
            return "The query is not part of the path, and ? stands for one character. Test a parameter in the expression: request.getParameter('name').";
        }
        if (text.matches("(?s).*(\\s|\uff0c|\u3001|\uff1b)/.*|.*[\uff0a\uff0f\uff5b\uff5d].*")) {
            return "The pattern looks like two, or has full-width punctuation. Separate patterns with a plain comma, and type / * { } in their plain forms; ? matches any one character.";
        }
        return null;
    }
}
