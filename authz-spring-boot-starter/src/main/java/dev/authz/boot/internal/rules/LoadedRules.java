package dev.authz.boot.internal.rules;

import dev.authz.core.analysis.Finding;
import dev.authz.core.web.internal.RuleSet;
import java.util.List;

/** One version of the rules with what the analysis made of it. */
public record LoadedRules(RuleSet rules, List<Finding> findings, List<CoveredRoute> endpoints) {}
