package dev.authz.core.vote;

import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.internal.BuiltInAttributes;
import dev.authz.core.vote.internal.BuiltInVoter;
import dev.authz.core.vote.internal.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes {@code IS_AUTHENTICATED_FULLY}, {@code IS_AUTHENTICATED_REMEMBERED} and {@code IS_AUTHENTICATED_ANONYMOUSLY},
 * each of which also admits the stronger ones. Grants if any that it is shown is met, and abstains when shown none.
 */
public final class AuthenticatedVoter extends BuiltInVoter {
    private static final Verdict MET = Verdict.of(Vote.GRANT, "the sign-in is strong enough");
    private static final Verdict NOT_FULLY = Verdict.of(Vote.DENY, "needs a fully signed-in caller");
    private static final Verdict NOT_SIGNED_IN = Verdict.of(Vote.DENY, "needs a signed-in or remembered caller");

    public AuthenticatedVoter() {}

    @Override
    public boolean supports(ConfigAttribute attribute) {
        return !attribute.isExpression() && BuiltInAttributes.SIGN_IN.contains(attribute.getAttribute());
    }

    @Override
    protected Verdict judge(@Nullable Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
        Verdict verdict = Verdict.ABSTAINED;
        for (int i = 0; i < attributes.size() && verdict.vote() != Vote.GRANT; i++) {
            ConfigAttribute attribute = attributes.get(i);
            if (!attribute.isExpression()) {
                verdict = switch (attribute.getAttribute()) {
                    case BuiltInAttributes.FULLY ->
                        callerOf(caller, invocation).isFullyAuthenticated() ? MET : NOT_FULLY;
                    case BuiltInAttributes.REMEMBERED ->
                        callerOf(caller, invocation).isAuthenticated() ? MET : NOT_SIGNED_IN;
                    case BuiltInAttributes.ANONYMOUSLY -> MET;
                    default -> verdict;
                };
            }
        }
        return verdict;
    }
}
