package dev.authz.boot.internal.rules;

import dev.authz.core.analysis.Finding;
import dev.authz.core.web.internal.RuleSet;
import java.util.List;

/** A further look at each version of the rules, by a part of authz that is not always present. */
@FunctionalInterface
public interface RuleCheck {
    List<Finding> check(RuleSet rules);
}
