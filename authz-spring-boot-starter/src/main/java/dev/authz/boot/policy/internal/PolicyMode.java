package dev.authz.boot.policy.internal;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.SecurityMetadataSource;
import dev.authz.core.web.WebInvocation;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who decides requests in this application. The mode is chosen once, at start-up, and holds all that the policy in
 * force does differently from one mode to the next.
 */
public sealed interface PolicyMode permits ListedMode, CustomMode, ObservedMode, OffMode {
    /** Where to look for the answer that a request would get. */
    enum Basis {
        /** The rules of the policy, which are either those of authz or a description of Spring Security's. */
        RULE_LIST,
        /** The application's own code, whose answers cannot be listed. */
        METADATA_SOURCE,
        /** Every request is let in. */
        NOTHING
    }

    /**
     * Chooses the mode.
     *
     * @param custom the application's own metadata source, if it has one
     * @param hasSources whether a file, a table or a RuleSource bean supplies rules
     */
    static PolicyMode of(PolicyFactory factory, @Nullable SecurityMetadataSource<?> custom, boolean hasSources) {
        PolicyMode configured;
        if (!factory.settings().web().enabled()) {
            configured = new OffMode(factory, hasSources);
        } else if (custom != null) {
            configured = new CustomMode(factory, custom, hasSources);
        } else {
            configured = new ListedMode(factory, hasSources);
        }
        return factory.settings().observing() ? new ObservedMode(factory, configured) : configured;
    }

    Basis basis();

    /** Whether the filter of authz decides requests and refuses those that are denied. */
    default boolean enforces() {
        return true;
    }

    /** Makes the first policy. It is not called in a mode that {@link #awaitsSources}. */
    ReviewedPolicy load(Faults faults);

    /** Whether the first policy can be made only once the rule sources have been read. */
    default boolean awaitsSources() {
        return false;
    }

    /** Called once start-up has found no fault. */
    default void started() {}

    Decision decide(Policy policy, WebInvocation request);

    /** What the application has told authz about URLs, in words for a message. Empty if it has said nothing. */
    Optional<String> ownConfiguration();

    /**
     * Spring Security's rules, as long as the application has none for authz. Once the rules have moved, what is left
     * in Spring Security permits everything, and so would an import.
     */
    default Optional<ImportedRules> toImport() {
        return Optional.empty();
    }

    /** The ways in which other rules could answer differently from those in force, which a comparison cannot see. */
    default List<String> comparisonDoubts() {
        return List.of();
    }

    /** The beans that a candidate may call beyond those in {@code authz.source.allowed-beans}. */
    default Stream<String> furtherCandidateBeans(Policy inForce) {
        return Stream.empty();
    }

    /** Whether a candidate's rule that requires the same as this rule can take over its answer without being run. */
    default boolean lendsAnswerOf(RuleEntry rule) {
        return true;
    }

    /** Whether counting a decision's votes by another strategy says anything about the application. */
    default boolean canRecount(Decision decision) {
        return true;
    }
}
