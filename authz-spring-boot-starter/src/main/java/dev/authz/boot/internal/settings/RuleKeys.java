package dev.authz.boot.internal.settings;

import dev.authz.core.vote.Strategy;
import java.util.List;

/** The keys of one rule. The configuration metadata names this type, and IDEs complete from it. */
public record RuleKeys(
        List<String> path,
        List<String> method,
        String access,
        List<String> attributes,
        Strategy strategy,
        String name) {}
