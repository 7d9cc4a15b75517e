package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.internal.Faults;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.Resource;
import org.springframework.util.FileCopyUtils;

/** Gives a property's value as it was typed, where loading changed it, and says where it stands. */
final class TypedValues {
    private static final Pattern EXPRESSION = Pattern.compile("(?i)(access|when|profile(\\[\\d+])?)$");
    private static final Pattern PLAIN_WORD = Pattern.compile("[^\\s,\\]}&!]+");

    private final Environment environment;
    private final Faults faults;
    private final Map<Resource, List<String>> files = new HashMap<>();

    TypedValues(Environment environment, Faults faults) {
        this.environment = environment;
        this.faults = faults;
    }

    Node read(PropertySource<?> source, String name) {
        TextResourceOrigin origin = textOrigin(OriginLookup.getOrigin(source, name));
        Resource file = origin == null ? null : origin.getResource();
        TextResourceOrigin.Location location = origin == null ? null : origin.getLocation();
        Object value = source.getProperty(name);
        if (file == null || location == null) {
            return withoutFile(source, name, value);
        }
        String filename = Objects.requireNonNullElse(file.getFilename(), file.getDescription());
        String place = filename + ":" + (location.getLine() + 1);
        String text = String.valueOf(value == null ? "" : value);
        if (filename.endsWith(".properties")) {
            return new Node.Scalar(resolved(asUtf8(text), name, place), place, null);
        }
        boolean converted = value instanceof Number || value instanceof Boolean;
        String line = converted || EXPRESSION.matcher(name).find() ? lineFrom(file, location) : null;
        Matcher word = PLAIN_WORD.matcher(line == null ? "" : line);
        if (converted && word.lookingAt()) {
            text = word.group();
        } else if (converted) {
            refuseConverted(name, place);
        }
        return new Node.Scalar(resolved(text, name, place), place, line);
    }

    private Node withoutFile(PropertySource<?> source, String name, @Nullable Object value) {
        String place = source instanceof SystemEnvironmentPropertySource
                ? EnvironmentTree.VARIABLE + name
                : name + " in " + source.getName();
        if (value instanceof Collection<?> items) {
            return new Node.Items(
                    items.stream().map(item -> withoutFile(source, name, item)).toList(), place);
        }
        if (value instanceof Number || value instanceof Boolean) {
            refuseConverted(name, place);
        }
        return new Node.Scalar(resolved(String.valueOf(value == null ? "" : value), name, place), place, null);
    }

    private void refuseConverted(String name, String place) {
        if (name.toLowerCase(Locale.ROOT).matches("authz\\.users.*")) {
            faults.add(
                    place,
                    name,
                    "This was read as a number or truth value, which can change it: 0123 becomes 83. Quote it.");
        }
    }

    private static @Nullable TextResourceOrigin textOrigin(@Nullable Origin origin) {
        return origin == null || origin instanceof TextResourceOrigin
                ? (TextResourceOrigin) origin
                : textOrigin(origin.getParent());
    }

    private String resolved(String text, String name, String place) {
        try {
            return text.contains("${") ? environment.resolveRequiredPlaceholders(text) : text;
        } catch (IllegalArgumentException e) {
            boolean secret = name.toLowerCase(Locale.ROOT).endsWith("password");
            String message = "A ${...} placeholder here has no value. Set it, or give a default as ${name:default}.";
            faults.add(place, secret ? name : name + ": " + text, message);
            return text;
        }
    }

    /** Boot reads .properties as Latin-1 although editors save UTF-8, which would leave /café unprotected. */
    private static String asUtf8(String text) {
        if (text.chars().anyMatch(c -> c > 0xff)) {
            return text;
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(StandardCharsets.ISO_8859_1.encode(text))
                    .toString();
        } catch (CharacterCodingException reallyLatin1) {
            return text;
        }
    }

    private @Nullable String lineFrom(Resource file, TextResourceOrigin.Location location) {
        List<String> lines = files.computeIfAbsent(file, TypedValues::lines);
        if (location.getLine() >= lines.size()) {
            return null;
        }
        String line = lines.get(location.getLine());
        return line.substring(
                line.offsetByCodePoints(0, Math.min(location.getColumn(), line.codePointCount(0, line.length()))));
    }

    private static List<String> lines(Resource file) {
        try (Reader reader = new org.yaml.snakeyaml.reader.UnicodeReader(file.getInputStream())) {
            // The line breaks of YAML 1.1, by which the parser numbered the lines.
            return List.of(FileCopyUtils.copyToString(reader).split("\r\n|[\r\n\u0085\u2028\u2029]", -1));
        } catch (IOException e) {
            return List.of();
        }
    }
}
