package dev.authz.core.vote.internal;

import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.util.List;

/** A requirement that has a name and no place. */
public record NamedRequirement(String name, List<ConfigAttribute> attributes) implements Requirement {
    @Override
    public String getName() {
        return name;
    }

    @Override
    public List<ConfigAttribute> getAttributes() {
        return attributes;
    }
}
