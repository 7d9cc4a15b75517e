package dev.authz.sample;

import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import java.util.List;
import java.util.Set;
import org.springframework.stereotype.Component;

/** A voter with an attribute of its own, for a right that comes from a rota and not from an authority. */
@Component
class OnCallVoter implements AccessDecisionVoter {
    static final String ON_CALL = "ON_CALL";

    private final Set<String> rota = Set.of("wangwu");

    @Override
    public boolean supports(ConfigAttribute attribute) {
        return attribute.getAttribute().equals(ON_CALL);
    }

    @Override
    public Vote vote(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
        if (attributes.stream().noneMatch(this::supports)) {
            return Vote.ABSTAIN;
        }
        return rota.contains(caller.getName()) ? Vote.GRANT : Vote.DENY;
    }
}
