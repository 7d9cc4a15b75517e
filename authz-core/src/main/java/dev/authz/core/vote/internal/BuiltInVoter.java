package dev.authz.core.vote.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A built-in voter: it gives reasons, and identifies the caller only if the attributes need one. */
public abstract class BuiltInVoter implements AccessDecisionVoter {
    public static Verdict ask(AccessDecisionVoter voter, Invocation invocation, List<ConfigAttribute> shown) {
        return voter instanceof BuiltInVoter judge
                ? judge.judge(null, invocation, shown)
                : Verdict.of(voter.vote(invocation.getCaller(), invocation, shown));
    }

    /** The caller to judge: the one given, or else the invocation's own. */
    public static Authentication callerOf(@Nullable Authentication given, Invocation invocation) {
        return given != null ? given : invocation.getCaller();
    }

    @Override
    public final Vote vote(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
        return judge(caller, invocation, attributes).vote();
    }

    protected abstract Verdict judge(
            @Nullable Authentication caller, Invocation invocation, List<ConfigAttribute> attributes);
}
