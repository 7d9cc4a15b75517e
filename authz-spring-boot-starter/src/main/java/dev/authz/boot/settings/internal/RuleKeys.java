package dev.authz.boot.settings.internal;

import dev.authz.core.vote.Strategy;
import java.util.List;

/** The keys of one rule. The configuration metadata names this type, and IDEs complete from it. */
public record RuleKeys(
        List<String> path,
        List<String> method,
        String access,
        List<String> attributes,
        Strategy strategy,
        String name,
        List<String> actuator,
        String annotated,
        String include,
        String when,
        List<String> profile) {}
