package dev.authz.core.vote;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.IdentityAccess;
import dev.authz.core.vote.internal.BuiltInAttributes;
import dev.authz.core.vote.internal.BuiltInVoter;
import dev.authz.core.vote.internal.Verdict;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Grants if the caller holds any of the role attributes that it is shown, and abstains when shown none. */
public final class RoleVoter extends BuiltInVoter {
    private final RoleHierarchy hierarchy;
    private final Predicate<String> isRole;
    private final Verdict held = new Verdict(Vote.GRANT) {
        @Override
        public String reason(List<ConfigAttribute> shown) {
            return "has " + String.join(" or ", roles(shown));
        }
    };
    private final Verdict missing = new Verdict(Vote.DENY) {
        @Override
        public String reason(List<ConfigAttribute> shown) {
            return "needs " + String.join(" or ", roles(shown));
        }

        @Override
        public List<String> wanted(List<ConfigAttribute> shown) {
            return roles(shown);
        }
    };

    public RoleVoter(RoleHierarchy hierarchy) {
        this.hierarchy = hierarchy;
        this.isRole = Objects.requireNonNullElse(
                IdentityAccess.graphOf(hierarchy).namesRole(), text -> text.startsWith(hierarchy.getRolePrefix()));
    }

    @Override
    public boolean supports(ConfigAttribute attribute) {
        if (attribute.isExpression()) {
            return false;
        }
        String text = attribute.getAttribute();
        // A short or empty prefix must not claim the other built-in attributes.
        return isRole.test(text) && !BuiltInAttributes.isReserved(text);
    }

    @Override
    protected Verdict judge(@Nullable Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
        Verdict verdict = Verdict.ABSTAINED;
        for (int i = 0; i < attributes.size(); i++) {
            ConfigAttribute attribute = attributes.get(i);
            if (supports(attribute)) {
                if (hierarchy.holds(callerOf(caller, invocation), attribute.getAttribute())) {
                    return held;
                }
                verdict = missing;
            }
        }
        return verdict;
    }

    String rolePrefix() {
        return hierarchy.getRolePrefix();
    }

    private List<String> roles(List<ConfigAttribute> shown) {
        return shown.stream()
                .filter(this::supports)
                .map(ConfigAttribute::getAttribute)
                .toList();
    }
}
