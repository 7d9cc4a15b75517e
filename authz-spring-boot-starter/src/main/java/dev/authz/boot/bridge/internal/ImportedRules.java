package dev.authz.boot.bridge.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.web.WebInvocation;
import java.util.List;

/** The URL rules of Spring Security's chains, as the {@link Bridge} translates them into ours. */
public interface ImportedRules {
    /** The bean that a rule calls in place of a manager that could not be translated. It is never asked. */
    String UNKNOWN = "springSecurity";

    /** A rule document, and a text for each matcher whose rule it does not express. */
    record Import(String document, List<String> untranslated) {}

    /** A matcher that is only partly understood may or may not match, so its rule never makes a later rule dead. */
    List<RuleDraft> drafts();

    /** Drops the findings about the drafts that hold only under authz, and adds those that hold only under Spring Security. */
    List<Finding> amend(List<Finding> findings);

    Import document();

    /** Where the document, or any rule of ours, answers otherwise by design. */
    List<String> differences();

    /** The patterns that the chains open to anonymous callers. */
    List<String> openPaths();

    /** Asks the chains' real matchers and managers. */
    boolean grants(WebInvocation request);
}
