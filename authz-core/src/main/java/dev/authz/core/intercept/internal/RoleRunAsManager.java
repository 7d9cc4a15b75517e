package dev.authz.core.intercept.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.intercept.RunAsManager;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.internal.BuiltInAttributes;
import java.util.ArrayList;
import java.util.List;

/** Adds the role {@code RUN_AS_X} for each attribute {@code RUN_AS_X}. */
record RoleRunAsManager(RoleHierarchy hierarchy) implements RunAsManager {
    @Override
    public boolean supports(ConfigAttribute attribute) {
        return !attribute.isExpression()
                && attribute.getAttribute().startsWith(BuiltInAttributes.RUN_AS)
                && attribute.getAttribute().length() > BuiltInAttributes.RUN_AS.length();
    }

    @Override
    public Authentication runAs(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
        List<String> raised = new ArrayList<>(caller.getAuthorities());
        attributes.stream()
                .filter(this::supports)
                .forEach(attribute -> raised.add(hierarchy.role(attribute.getAttribute())));
        return caller.withAuthorities(raised);
    }
}
