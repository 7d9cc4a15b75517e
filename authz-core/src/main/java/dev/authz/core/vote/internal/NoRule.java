package dev.authz.core.vote.internal;

import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.util.List;

/** Stands in for the requirement of an invocation that no rule covers. */
public class NoRule implements Requirement {
    public static final NoRule INSTANCE = new NoRule();

    protected NoRule() {}

    @Override
    public List<ConfigAttribute> getAttributes() {
        return List.of();
    }

    @Override
    public String getName() {
        return "no rule";
    }
}
