package dev.authz.core.web;

import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.internal.BuiltInVoter;
import dev.authz.core.vote.internal.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Votes on the first expression among the attributes, for URLs and methods alike, and abstains when there is none. */
public final class WebExpressionVoter extends BuiltInVoter {
    public WebExpressionVoter() {}

    @Override
    public boolean supports(ConfigAttribute attribute) {
        return attribute instanceof ExpressionAttribute;
    }

    @Override
    protected Verdict judge(@Nullable Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
        for (int i = 0; i < attributes.size(); i++) {
            if (attributes.get(i) instanceof ExpressionAttribute expression) {
                return expression.judge(caller, invocation);
            }
        }
        return Verdict.ABSTAINED;
    }
}
