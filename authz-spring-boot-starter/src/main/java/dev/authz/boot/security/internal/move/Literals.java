package dev.authz.boot.security.internal.move;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The literals in the text of an expression. */
final class Literals {
    private static final Pattern ANY = Pattern.compile("'((?:[^']|'')*)'|\"([^\"]*)\"|\\b(\\d+|true|false)\\b");
    private static final Pattern QUOTED = Pattern.compile("'[^']*'|\"[^\"]*\"");

    private Literals() {}

    static Stream<String> in(String expression) {
        return ANY.matcher(expression).results().map(found -> found.group().replaceAll("^['\"]|['\"]$", ""));
    }

    /** With each string emptied, so that a search finds only code. */
    static String emptied(String expression) {
        return QUOTED.matcher(expression).replaceAll("''");
    }
}
