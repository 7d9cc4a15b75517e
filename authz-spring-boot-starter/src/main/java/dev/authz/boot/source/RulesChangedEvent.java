package dev.authz.boot.source;

import java.util.List;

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
        List<String> moved) {}
