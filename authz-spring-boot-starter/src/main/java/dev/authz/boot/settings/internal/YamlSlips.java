package dev.authz.boot.settings.internal;

import dev.authz.core.text.internal.Text;
import java.util.regex.Pattern;

/** Tells where YAML has dropped a part of an expression that was typed without quotes. */
final class YamlSlips {
    private static final Pattern COMMENTED_VARIABLE = Pattern.compile("(^|\\s)#\\p{javaJavaIdentifierStart}");
    private static final Pattern ENDS_IN_OPERATOR = Pattern.compile(
            "(^|[^\\p{javaJavaIdentifierPart})\\]}'\"]|(?i)\\b(and|or|not|eq|ne|lt|le|gt|ge|matches))$");

    private YamlSlips() {}

    /** Reports the slip, if there is one. */
    static boolean report(String key, Node.Scalar scalar, Section section) {
        String typed =
                scalar.yamlLine() == null ? "" : scalar.yamlLine().strip().replaceFirst("^&\\S+\\s+", "");
        String cause;
        if (typed.startsWith("!") && !typed.startsWith("!!str")) {
            cause = "YAML reads a leading ! as a tag and drops it, which would turn the expression around.";
        } else if (!typed.matches("[\"'|>].*")
                && COMMENTED_VARIABLE.matcher(typed).find()
                && ENDS_IN_OPERATOR.matcher(scalar.text().strip()).find()) {
            cause = "YAML reads # as the start of a comment, and drops the rest of the line.";
        } else {
            return false;
        }
        section.fault(
                scalar.place(),
                key + ": " + typed,
                cause + " Put the expression in double quotes: " + key + ": \"" + Text.clipped(typed) + "\"");
        return true;
    }
}
