package dev.authz.boot.test.internal;

import dev.authz.core.compare.internal.Audience;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who can reach one endpoint.
 *
 * @param parts in the order of the rules; all but the last name the requests that they are for
 * @param further who passes each annotation that only some of its requests meet, in quotes
 */
public record AccessLine(String endpoint, List<Part> parts, List<String> further) {
    private static final String ARROW = " -> ";

    /** Some of the requests, in quotes, or all the rest for none. */
    record Part(String who, String requests) {
        @Override
        public String toString() {
            return requests.isEmpty() ? who : who + " for " + requests;
        }
    }

    AccessLine withSuffix(String suffix) {
        return new AccessLine(endpoint + " " + suffix, parts, further);
    }

    /** Throws {@link IllegalArgumentException} for a malformed line. */
    static AccessLine parse(String line) {
        int arrow = line.indexOf(ARROW);
        if (arrow < 0) {
            throw new IllegalArgumentException("it has no" + ARROW.stripTrailing());
        }
        List<Part> parts = new ArrayList<>();
        List<String> further = new ArrayList<>();
        List<String> words = new ArrayList<>();
        for (String word : wordsOf(line.substring(arrow + ARROW.length()) + ";")) {
            if (!word.equals(";")) {
                words.add(word);
                continue;
            }
            int end = words.size() > 2 && words.get(words.size() - 2).equals("for") ? words.size() - 2 : words.size();
            if (words.size() == 3 && words.get(0).equals("may")) {
                further.add(words.get(2));
            } else {
                parts.add(new Part(
                        String.join(" ", words.subList(0, end)), end < words.size() ? words.get(end + 1) : ""));
            }
            words.clear();
        }
        AccessLine read = new AccessLine(line.substring(0, arrow), parts, further);
        Audience.beyond(read.audiences(), List.of());
        return read;
    }

    private static List<String> wordsOf(String text) {
        return Audience.WORD.matcher(text).results().map(MatchResult::group).toList();
    }

    private List<List<String>> audiences() {
        return parts.stream().map(part -> wordsOf(part.who())).toList();
    }

    /** Who has access here that they lack in another line, in a line each. */
    List<String> beyond(@Nullable AccessLine other) {
        List<List<String>> own = audiences();
        List<List<String>> others = other == null ? List.of(List.of("nobody")) : other.audiences();
        List<String> found = new ArrayList<>();
        List<String> here = parts.stream().map(Part::requests).toList();
        List<String> there = other == null
                ? List.of("")
                : other.parts.stream().map(Part::requests).toList();
        List<String> shared = here.stream().filter(there::contains).toList();
        boolean sameOrder = shared.equals(there.stream().filter(here::contains).toList());
        for (int i = 0; i < own.size(); i++) {
            for (int j = 0; j < others.size(); j++) {
                boolean same = other == null || here.get(i).equals(there.get(j));
                // Requests may have moved to or from a part that only one line has.
                if (same || !sameOrder || !shared.contains(here.get(i)) || !shared.contains(there.get(j))) {
                    String who = Audience.beyond(List.of(own.get(i)), List.of(others.get(j)));
                    found.add(new Part(who, here.get(i)) + (same ? "" : ", perhaps"));
                }
            }
        }
        found.removeIf(who -> who.matches("nobody([ ,].*)?"));
        if (other != null) {
            other.further.stream()
                    .filter(check -> !further.contains(check))
                    .forEach(check -> found.add("perhaps those who are not " + check));
        }
        return found.stream().distinct().toList();
    }

    @Override
    public String toString() {
        return Stream.concat(
                        parts.stream().map(Part::toString), further.stream().map(check -> "may check " + check))
                .collect(Collectors.joining("; ", endpoint + ARROW, ""));
    }
}
