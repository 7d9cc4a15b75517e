package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Strategy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Takes typed values from one mapping, and reports those that do not fit and the keys that nobody asked for. */
public final class Section {
    private record Field(String written, Node node) {}

    private final Map<String, Field> unread = new LinkedHashMap<>();
    private final Set<String> known = new LinkedHashSet<>();
    private final Faults faults;
    private boolean faulty;

    public Section(Node.Fields mapping, Faults faults) {
        this.faults = faults;
        mapping.fields().forEach((key, node) -> {
            if (unread.putIfAbsent(canonical(key), new Field(key, node)) != null) {
                fault(node.place(), key, "The key appears twice. Keep one.");
            }
        });
    }

    /** One form for {@code allow-if-tied}, {@code allowIfTied} and {@code ALLOW_IF_TIED}. */
    static String canonical(String key) {
        return key.toLowerCase(Locale.ROOT)
                .replace("-", "")
                .replace("_", "")
                .replace(".", "")
                .strip();
    }

    public @Nullable Node node(String key) {
        known.add(key);
        Field field = unread.remove(canonical(key));
        return field == null ? flattened(key) : field.node();
    }

    /** Boot flattens a mapping into dotted keys, so a list without its dashes arrives as {@code rules.path}. */
    private @Nullable Node flattened(String key) {
        String prefix = key + ".";
        Map<String, Node> fields = new LinkedHashMap<>();
        for (Field field : List.copyOf(unread.values())) {
            if (field.written().regionMatches(true, 0, prefix, 0, prefix.length())) {
                unread.remove(canonical(field.written()));
                fields.put(field.written().substring(prefix.length()), field.node());
            }
        }
        return fields.isEmpty()
                ? null
                : new Node.Fields(fields, fields.values().iterator().next().place());
    }

    Node.@Nullable Scalar scalar(String key) {
        Node node = node(key);
        if (node != null && !(node instanceof Node.Scalar)) {
            fault(
                    node.place(),
                    key,
                    "This takes one value, and not a list or mapping. If the value has brackets, braces or a colon, quote it.");
        }
        return node instanceof Node.Scalar scalar ? scalar : null;
    }

    /** The value without surrounding spaces; null if it is absent or empty. */
    @Nullable
    Located text(String key) {
        return stripped(scalar(key));
    }

    private static @Nullable Located stripped(Node.@Nullable Scalar scalar) {
        return scalar == null || scalar.text().isBlank()
                ? null
                : new Located(scalar.text().strip(), scalar.place());
    }

    public static boolean isTrue(String text) {
        return List.of("true", "yes", "on", "1").contains(text.strip().toLowerCase(Locale.ROOT));
    }

    boolean flag(String key, boolean otherwise) {
        Located value = required(key);
        if (value == null) {
            return otherwise;
        }
        boolean isTrue = isTrue(value.text());
        if (isTrue || List.of("false", "no", "off", "0").contains(value.text().toLowerCase(Locale.ROOT))) {
            return isTrue;
        }
        fault(key, value, "Write true or false.");
        return otherwise;
    }

    /** One of some words, in lower case; null if absent or faulty. */
    @Nullable
    String choice(String key, List<String> words) {
        Located value = required(key);
        return value == null ? null : oneOf(key, value, words);
    }

    @Nullable
    String oneOf(String key, Located value, List<String> words) {
        for (String word : words) {
            if (canonical(word).equals(canonical(value.text()))) {
                return word;
            }
        }
        String nearest = Spelling.didYouMean(value.text(), words);
        fault(key, value, "The choices are " + String.join(", ", words) + "." + nearest);
        return null;
    }

    @Nullable
    Strategy strategy() {
        String word = choice(
                "strategy",
                Arrays.stream(Strategy.values()).map(Strategy::toString).toList());
        return word == null ? null : Strategy.valueOf(word.toUpperCase(Locale.ROOT));
    }

    /** Like {@link #text}, but a key that is there must have a value: a default in its place could widen access. */
    @Nullable
    Located required(String key) {
        Node.Scalar scalar = scalar(key);
        if (scalar != null && scalar.text().isBlank()) {
            empty(key, scalar);
        }
        return stripped(scalar);
    }

    /** An expression; null if it is absent or faulty. */
    @Nullable
    Located expression(String key, String example) {
        Node.Scalar scalar = scalar(key);
        if (scalar == null || YamlSlips.report(key, scalar, this)) {
            return null;
        }
        if (scalar.text().isBlank()) {
            String remedy = "Write one, such as " + example + "; in YAML, quote one that starts with # or !.";
            fault(scalar.place(), key + ":", "The expression is empty. " + remedy);
        }
        return stripped(scalar);
    }

    /** One expression or a list of them. */
    List<Located> expressions(String key) {
        Field field = unread.get(key);
        for (Node item : itemsOf(field == null ? null : field.node())) {
            if (item instanceof Node.Scalar scalar) {
                YamlSlips.report(key, scalar, this);
            }
        }
        return nonEmptyList(key, Integer.MAX_VALUE);
    }

    /** The values of a list, or of one string with commas. */
    List<Located> list(String key) {
        return list(key, node(key), Integer.MAX_VALUE);
    }

    /**
     * Like {@link #list(String)}, but a key that is there must have a value. Reading stops once there are more values
     * than the limit, which the caller must then refuse: commas can make millions of them.
     */
    List<Located> nonEmptyList(String key, int limit) {
        Node node = node(key);
        boolean faultyBefore = faulty;
        List<Located> values = list(key, node, limit);
        if (node != null && values.isEmpty() && faulty == faultyBefore) {
            empty(key, node);
        }
        return values;
    }

    /** The items of a list. Any other node counts as its own only item. */
    private static List<Node> itemsOf(@Nullable Node node) {
        return node == null ? List.of() : node instanceof Node.Items list ? list.items() : List.of(node);
    }

    private List<Located> list(String key, @Nullable Node node, int limit) {
        List<Located> values = new ArrayList<>();
        for (Node item : itemsOf(node)) {
            if (values.size() > limit) {
                break;
            }
            if (!(item instanceof Node.Scalar scalar)) {
                fault(
                        item.place(),
                        key,
                        "This takes a value or a list of values. If a value has brackets, braces or a colon, quote it.");
                continue;
            }
            // An item of a list may hold a comma of its own, as the path /a,b and the LDAP name CN=a,OU=b do.
            boolean whole = node instanceof Node.Items
                    && (key.equals("path")
                            ? !scalar.text().matches("(?s).*,([\\s/].*|)")
                            : scalar.text().contains("="));
            for (String part : whole ? List.of(scalar.text()) : PatternParser.splitOutsideBraces(scalar.text(), ',')) {
                if (!part.isBlank()) {
                    values.add(new Located(part.strip(), scalar.place()));
                }
            }
            if (node instanceof Node.Items && scalar.text().isBlank()) {
                empty(key, scalar);
            }
        }
        return List.copyOf(values);
    }

    /** The mappings in a list of them. */
    public List<Node.Fields> mappings(String key, String example) {
        Node node = node(key);
        if (node == null || (node instanceof Node.Scalar scalar && scalar.text().isBlank())) {
            return List.of();
        }
        List<Node.Fields> mappings = new ArrayList<>();
        for (Node item : itemsOf(node)) {
            if (node instanceof Node.Items && item instanceof Node.Fields mapping) {
                mappings.add(mapping);
            } else {
                fault(item.place(), key, notAMapping(example));
            }
        }
        return mappings;
    }

    static String notAMapping(String example) {
        return "This takes a list whose items each start with a dash, such as \"- " + example
                + "\". Check the dashes and the indentation.";
    }

    /** Reports a key that people expect to exist, with what to write instead. */
    public void refuseKey(String key, String remedy) {
        Field field = unread.remove(key);
        if (field != null) {
            fault(field.node().place(), field.written(), "There is no key " + field.written() + " here. " + remedy);
        }
    }

    /** Reports each key that was not asked for. Its value is not shown, since it may be a password. */
    public void refuseOtherKeys() {
        for (Field field : unread.values()) {
            if (faults.isFull()) {
                faulty = true;
                return;
            }
            String nearest = Spelling.didYouMean(field.written(), known);
            // A slip of punctuation turns a password into a key.
            boolean secret = known.contains("password")
                    && (nearest.isEmpty() || !field.written().matches("[A-Za-z-]+"));
            String cause = secret
                    ? "There is an unknown key, which is not shown since it may be part of a password."
                    : "There is no key " + Text.clipped(field.written()) + ".";
            String remedy = nearest.isEmpty() ? " The keys here are " + String.join(", ", known) + "." : nearest;
            fault(field.node().place(), secret ? "users" : field.written(), cause + remedy);
        }
    }

    /** Forgets the unknown keys that pass a test, and returns them. */
    List<String> excuse(BiPredicate<String, Node> test) {
        List<Field> excused = unread.values().stream()
                .filter(field -> test.test(field.written(), field.node()))
                .toList();
        excused.forEach(field -> unread.remove(canonical(field.written())));
        return excused.stream().map(field -> field.node().place()).toList();
    }

    Set<String> knownKeys() {
        return known;
    }

    boolean isFaulty() {
        return faulty;
    }

    private void empty(String key, Node node) {
        fault(
                node.place(),
                key + ":",
                "The value is empty. Give one, or remove the key. In YAML, quote a value that starts with #.");
    }

    void fault(String key, Located value, String message) {
        fault(value.place(), key + ": " + value.text(), message);
    }

    void fault(String place, String text, String message) {
        faulty = true;
        faults.add(place, text, message);
    }
}
