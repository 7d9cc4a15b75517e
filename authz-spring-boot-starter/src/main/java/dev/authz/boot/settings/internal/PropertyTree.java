package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.internal.Faults;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rebuilds lists and mappings from the flat keys of one property source, such as {@code rules[0].path[1]}. */
final class PropertyTree {
    private static final Pattern STEP = Pattern.compile("\\[([0-9]{1,9})\\]\\.?");

    private final Faults faults;
    private final Map<String, PropertyTree> fields = new LinkedHashMap<>();
    private final SortedMap<Integer, PropertyTree> items = new TreeMap<>();
    private @Nullable Supplier<Node> value;

    PropertyTree(Faults faults) {
        this.faults = faults;
    }

    /** Adds a key. Its value is read only if no source of higher precedence replaces it. */
    void put(String key, Supplier<Node> read) {
        PropertyTree tree = this;
        Matcher step = STEP.matcher(key);
        int from = 0;
        while (step.find()) {
            if (step.start() > from || from == 0) {
                tree = tree.field(key.substring(from, step.start()));
            }
            tree = tree.items.computeIfAbsent(Integer.valueOf(step.group(1)), index -> new PropertyTree(faults));
            from = step.end();
        }
        (from < key.length() || from == 0 ? tree.field(key.substring(from)) : tree).value = read;
    }

    private PropertyTree field(String key) {
        return fields.computeIfAbsent(key, unused -> new PropertyTree(faults));
    }

    Map<String, Node> read(Predicate<String> wanted) {
        Map<String, Node> nodes = new LinkedHashMap<>();
        fields.forEach((key, tree) -> {
            if (wanted.test(key)) {
                nodes.put(key, tree.node(key));
            }
        });
        return nodes;
    }

    private Node node(String key) {
        List<Node> readings = new ArrayList<>(1);
        if (!items.isEmpty()) {
            List<Node> nodes =
                    items.values().stream().map(item -> item.node(key)).toList();
            if (items.lastKey() != items.size() - 1) {
                faults.add(
                        nodes.get(nodes.size() - 1).place(),
                        key + "[" + items.lastKey() + "]",
                        "The list skips a number. Number its items from 0, and give them all in one place: lists are never merged.");
            }
            readings.add(new Node.Items(nodes, nodes.get(0).place()));
        }
        if (!fields.isEmpty()) {
            Map<String, Node> nodes = read(any -> true);
            readings.add(new Node.Fields(nodes, nodes.values().iterator().next().place()));
        }
        if (value != null) {
            readings.add(value.get());
        }
        if (readings.size() > 1) {
            String message = "The key is given in two forms, here and at "
                    + readings.get(0).place() + ". Keep one.";
            faults.add(readings.get(1).place(), key, message);
        }
        return readings.get(0);
    }
}
