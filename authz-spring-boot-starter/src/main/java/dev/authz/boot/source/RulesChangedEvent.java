package dev.authz.boot.source;

import dev.authz.boot.source.internal.LinesWithComparison;
import dev.authz.core.compare.Comparison;
import java.util.List;
import java.util.Optional;

/**
 * Published once another version of the rules is in force. Each list describes rules in a line each. A rule is
 * recognised across versions by its name, or else by its methods and paths.
 *
 * @param version as decisions now report it
 * @param moved rules whose order among the others has changed
 */
public record RulesChangedEvent(
        String previousVersion,
        String version,
        List<String> added,
        List<String> removed,
        List<String> changed,
        List<String> moved) {
    /** Who gains and who loses. Empty only for an event that authz did not make. */
    public Optional<Comparison> comparison() {
        return changed instanceof LinesWithComparison lines ? Optional.of(lines.comparison()) : Optional.empty();
    }
}
