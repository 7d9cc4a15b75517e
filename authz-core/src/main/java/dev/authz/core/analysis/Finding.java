package dev.authz.core.analysis;

import dev.authz.core.text.internal.Text;
import java.io.Serializable;
import java.util.stream.Collectors;

/**
 * One thing wrong or doubtful in a configuration.
 *
 * @param severity whether it stops the rules from loading
 * @param place where it was written, such as {@code application.yml:12} or a method's name
 * @param text the offending text
 * @param message the cause and the remedy
 */
public record Finding(Severity severity, String place, String text, String message) implements Serializable {
    /** How much a finding matters. */
    public enum Severity {
        /** The configuration is refused. */
        ERROR,
        /** The configuration loads, but may not do what its author meant. */
        WARNING
    }

    @Override
    public String toString() {
        return Text.oneLine(place) + "  " + Text.clipped(text) + "\n"
                + message.lines().map(line -> "      " + Text.oneLine(line)).collect(Collectors.joining("\n"));
    }
}
