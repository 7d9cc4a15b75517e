package dev.authz.core.vote;

import dev.authz.core.vote.internal.NamedRequirement;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What one rule or annotation asks for, and where it came from. */
public interface Requirement {
    List<ConfigAttribute> getAttributes();

    /** A label that is the same for every invocation it governs, such as {@code rule 1}. It appears in metrics. */
    String getName();

    /** Where it was written, such as {@code application.yml:4}. */
    default Optional<String> getPlace() {
        return Optional.empty();
    }

    /** The strategy that counts its votes, when that is not the application's. */
    default Optional<Strategy> getStrategy() {
        return Optional.empty();
    }

    /** The name and place, for explanations. */
    default String describe() {
        return getName() + getPlace().map(place -> " (" + place + ")").orElse("");
    }

    /** A requirement of plain attributes, for a custom {@link SecurityMetadataSource}. */
    static Requirement of(String name, String... attributes) {
        return new NamedRequirement(
                name, Arrays.stream(attributes).map(ConfigAttribute::of).toList());
    }
}
