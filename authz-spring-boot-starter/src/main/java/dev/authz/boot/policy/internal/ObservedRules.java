package dev.authz.boot.policy.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.web.WebInvocation;
import java.util.List;

/** The URL rules of Spring Security's chains, in our terms. There is a bean only where it is on the class path. */
public interface ObservedRules {
    /** The bean that the rules call in place of one that could not be translated. It stands for an unknown, and is never asked. */
    String UNKNOWN = "springSecurity";

    /** A rule document, and a text for each matcher whose rule it does not express. */
    record Import(String document, List<String> untranslated) {}

    /** The rules as they are. One whose matcher is not known in full is its own rival. */
    List<RuleDraft> drafts();

    /** The findings about those, without the ones that hold only for our rules, and with the ones that hold only for its. */
    List<Finding> amend(List<Finding> findings);

    Import document();

    /** Where the document, or any rule of ours, answers otherwise by design. */
    List<String> differences();

    /** The patterns that it opens to anonymous callers. */
    List<String> openPaths();

    /** Asks its real matchers and managers. */
    boolean grants(WebInvocation request);
}
