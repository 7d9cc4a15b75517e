package dev.authz.boot.security.internal.move;

import dev.authz.core.text.internal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes a rule document as a person would. */
final class DocumentText {
    private static final int WIDTH = 100;

    private DocumentText() {}

    /** One entry of the document, which is commented out unless it is live. */
    record Entry(
            String chain, Set<String> comments, boolean live, Set<String> paths, Set<String> methods, String access) {
        boolean isLike(Entry other) {
            return chain.equals(other.chain)
                    && comments.equals(other.comments)
                    && live == other.live
                    && access.equals(other.access);
        }
    }

    /** Neighbours that require the same are joined: first their paths, and then their methods. */
    static String of(List<String> preface, List<Entry> entries) {
        StringBuilder text = new StringBuilder();
        preface.forEach(words -> comment(text, "", words));
        text.append("rules:\n");
        boolean several = entries.stream().map(Entry::chain).distinct().count() > 1;
        String chain = "";
        for (Entry entry : joined(joined(entries, Entry::methods, Entry::paths), Entry::paths, Entry::methods)) {
            if (several && !entry.chain().equals(chain)) {
                comment(text.append(chain.isEmpty() ? "" : "\n"), "  ", "From " + entry.chain());
            }
            chain = entry.chain();
            write(text, entry);
        }
        return text.toString();
    }

    private static List<Entry> joined(
            List<Entry> entries, Function<Entry, Set<String>> same, Function<Entry, Set<String>> gathered) {
        List<Entry> joined = new ArrayList<>();
        for (Entry entry : entries) {
            Entry last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            if (last != null
                    && last.isLike(entry)
                    && same.apply(last).equals(same.apply(entry))
                    && gathered.apply(last).isEmpty() == gathered.apply(entry).isEmpty()) {
                gathered.apply(last).addAll(gathered.apply(entry));
            } else {
                joined.add(entry);
            }
        }
        return joined;
    }

    private static void write(StringBuilder text, Entry entry) {
        entry.comments().forEach(comment -> comment(text, "  ", comment));
        if (entry.paths().isEmpty()) {
            return;
        }
        List<String> rows = new ArrayList<>();
        if (listOf(entry.paths()).length() < WIDTH - "  - path: ".length()
                || entry.paths().size() == 1) {
            rows.add("- path: " + listOf(entry.paths()));
        } else {
            rows.add("- path:");
            entry.paths().forEach(path -> rows.add("    - " + scalar(path)));
        }
        if (!entry.methods().isEmpty()) {
            rows.add("  method: " + listOf(entry.methods()));
        }
        rows.add("  access: " + scalar(entry.access()));
        rows.forEach(
                row -> text.append(entry.live() ? "  " : "  # ").append(row).append('\n'));
    }

    /** A single value with a comma is put in a list too, where it is not split. */
    private static String listOf(Set<String> values) {
        String all = values.stream().map(DocumentText::scalar).collect(Collectors.joining(", "));
        return all.contains(",") ? "[" + all + "]" : all;
    }

    private static String scalar(String value) {
        if (value.matches("[/a-zA-Z][\\w/*.-]*")) {
            return value;
        }
        return value.codePoints().mapToObj(DocumentText::escaped).collect(Collectors.joining("", "\"", "\""));
    }

    private static String escaped(int c) {
        if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
            return "\\u%04x".formatted(c);
        }
        return (c == '"' || c == '\\' ? "\\" : "") + Character.toString(c);
    }

    private static void comment(StringBuilder text, String indent, String words) {
        int start = -WIDTH;
        for (String word : Text.oneLine(words.replace('\n', ' ')).split(" +", -1)) {
            if (text.length() - start + word.length() >= WIDTH) {
                text.append(start < 0 ? "" : "\n");
                start = text.length();
                text.append(indent).append('#');
            }
            text.append(' ').append(word);
        }
        text.append('\n');
    }
}
