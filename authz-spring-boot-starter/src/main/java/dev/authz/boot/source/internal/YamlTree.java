package dev.authz.boot.source.internal;

import dev.authz.boot.settings.internal.Node;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.text.internal.Limits;
import dev.authz.core.text.internal.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.DocumentStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingEndEvent;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.events.SequenceEndEvent;
import org.yaml.snakeyaml.events.SequenceStartEvent;

/**
 * Builds nodes from SnakeYAML's events. Values stay the text that was typed, no tag makes an object, and each rule is
 * handed on as it ends, so that a large document never stands in memory as a tree.
 */
final class YamlTree {
    private static final int DEEPEST = 10;
    private static final int MOST_HELD_NODES = 5 * Limits.PATTERNS;

    private record Anchored(Node node, long size) {}

    private final String name;
    private final YamlText text;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private final Map<String, String> sharedTexts = new HashMap<>();
    private long size;
    private int heldNodes;
    private int line = -1;
    private String place;

    YamlTree(String name, String yaml) {
        this.name = name;
        this.place = name + ":1";
        this.text = new YamlText(yaml);
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        this.events = new Yaml(options).parse(text).iterator();
    }

    /** Returns the document without its rules, or throws {@link InvalidConfigurationException}. */
    Node read(Consumer<Node> rules) {
        try {
            Node top = null;
            while (events.hasNext()) {
                if (next() instanceof DocumentStartEvent) {
                    Node document = node(next(), 0, rules);
                    if (top == null || isNothing(top)) {
                        top = document;
                    } else if (!isNothing(document)) {
                        throw fault(
                                document.place(), "There is a second document after ---. Put all rules in one list.");
                    }
                }
            }
            return top != null ? top : new Node.Scalar("", place, null);
        } catch (MarkedYAMLException e) {
            Mark mark = e.getProblemMark();
            throw fault(
                    mark == null ? place : name + ":" + (mark.getLine() + 1),
                    "This is not valid YAML: " + e.getProblem()
                            + ". Check the indentation, and put double quotes around a value that has # : { [ or starts with ! @ *.");
        } catch (YAMLException | NumberFormatException e) {
            String cause = Text.clipped(String.valueOf(e.getMessage()));
            throw fault(place, "Near here, the text is not valid YAML: " + cause + ". Remove what does not belong.");
        }
    }

    static boolean isNothing(Node node) {
        return node instanceof Node.Scalar scalar && scalar.text().isEmpty();
    }

    private Event next() {
        Event event = events.next();
        text.noteProgress();
        if (event.getStartMark().getLine() != line) {
            line = event.getStartMark().getLine();
            place = name + ":" + (line + 1);
        }
        return event;
    }

    private Node node(Event event, int depth, @Nullable Consumer<Node> rules) {
        if (event instanceof AliasEvent alias) {
            Anchored anchored = anchors.get(alias.getAnchor());
            if (anchored == null) {
                String word = "*" + Text.clipped(alias.getAnchor());
                throw fault(
                        place, "YAML reads " + word + " as an alias, and there is no such anchor. Quote the value.");
            }
            grow(anchored.size());
            return anchored.node();
        }
        if (depth > DEEPEST) {
            throw fault(place, "The document is nested deeper than any rule is. Check its brackets and indentation.");
        }
        long sizeBefore = size;
        grow(event instanceof ScalarEvent scalar ? scalar.getValue().length() + 1 : 1);
        Node node = event instanceof ScalarEvent scalar
                ? scalar(scalar)
                : event instanceof MappingStartEvent
                        ? fields(depth, depth == 0 ? rules : null)
                        : items(depth, depth == 1 ? rules : null);
        String anchor = ((NodeEvent) event).getAnchor();
        if (anchor != null) {
            anchors.put(anchor, new Anchored(node, size - sizeBefore));
        }
        return node;
    }

    /** An alias counts as much as what it stands for, so a small document cannot stand for a huge one. */
    private void grow(long characters) {
        size += characters;
        if (size > 2L * Limits.DOCUMENT_BYTES) {
            throw fault(place, "With its aliases written out: " + YamlRules.TOO_LARGE);
        }
        if (++heldNodes > MOST_HELD_NODES) {
            throw fault(place, "There are too many values here. " + Limits.tooManyPatterns());
        }
    }

    private Node scalar(ScalarEvent scalar) {
        String value = scalar.isPlain() && List.of("~", "null", "Null", "NULL").contains(scalar.getValue())
                ? ""
                : scalar.getValue();
        if (value.length() > YamlText.LONGEST_TOKEN) {
            throw fault(place, YamlText.TOO_LONG);
        }
        // Keys and requirements recur on every line, and patterns do not.
        value = value.startsWith("/") || sharedTexts.size() > Limits.PATTERNS
                ? value
                : sharedTexts.computeIfAbsent(value, same -> same);
        boolean mayBeCut = scalar.isPlain() || scalar.getTag() != null;
        String suspect = mayBeCut ? text.suspectLineFrom(scalar.getStartMark().getIndex()) : null;
        return new Node.Scalar(value, place, suspect);
    }

    private Node items(int depth, @Nullable Consumer<Node> rules) {
        String start = place;
        List<Node> items = new ArrayList<>();
        for (Event event = next(); !(event instanceof SequenceEndEvent); event = next()) {
            int heldBefore = heldNodes;
            int anchorsBefore = anchors.size();
            Node item = node(event, depth + 1, null);
            if (rules == null) {
                items.add(item);
            } else {
                rules.accept(item);
                heldNodes = anchors.size() == anchorsBefore ? heldBefore : heldNodes;
            }
        }
        return new Node.Items(items, start);
    }

    private Node fields(int depth, @Nullable Consumer<Node> rules) {
        String start = place;
        Map<String, Node> fields = new LinkedHashMap<>();
        for (Event event = next(); !(event instanceof MappingEndEvent); event = next()) {
            if (!(node(event, depth + 1, null) instanceof Node.Scalar key)) {
                throw fault(place, "A key is a plain word here. Quote a value that has braces or brackets.");
            }
            Event value = next();
            boolean isRules = key.text().equals("rules") && value instanceof SequenceStartEvent;
            if (fields.put(key.text(), node(value, depth + 1, isRules ? rules : null)) != null) {
                String remedy = "Keep one, or start the next rule with a dash.";
                throw fault(key.place(), "The key " + Text.clipped(key.text()) + " appears twice. " + remedy);
            }
        }
        Node merged = fields.get("<<");
        List<Node> bases =
                merged instanceof Node.Items several ? several.items() : merged == null ? List.of() : List.of(merged);
        if (bases.stream().allMatch(Node.Fields.class::isInstance)) {
            fields.remove("<<");
            bases.forEach(base -> ((Node.Fields) base).fields().forEach(fields::putIfAbsent));
        }
        return new Node.Fields(fields, start);
    }

    private static InvalidConfigurationException fault(String place, String message) {
        return Faults.single(place, "the document", message);
    }
}
