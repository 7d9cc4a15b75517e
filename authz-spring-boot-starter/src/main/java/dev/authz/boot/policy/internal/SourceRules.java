package dev.authz.boot.policy.internal;

import dev.authz.core.rule.internal.RuleDraft;
import java.util.List;
import java.util.Set;

/**
 * The rules that one source has at present.
 *
 * @param names those by which {@code include} can name it
 */
public record SourceRules(Set<String> names, List<RuleDraft> drafts) {}
