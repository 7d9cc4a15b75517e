package dev.authz.core;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import dev.authz.core.compare.internal.Comparer;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Strategy;
import dev.authz.core.web.Rule;
import dev.authz.core.web.internal.PlainRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides requests by rules written in code, with no Spring context. Immutable and safe for concurrent use.
 *
 * <pre>{@code
 * Authorizer authorizer = Authorizer.builder()
 *         .rule(Rule.path("/admin/**").access("hasRole('ADMIN')"))
 *         .rule(Rule.path("/**").access("permitAll"))
 *         .build();
 * Decision decision = authorizer.decide("GET", "/admin/users", Authentication.of("lisi", "ROLE_STAFF"));
 * }</pre>
 */
public final class Authorizer {
    private final Policy policy;

    private Authorizer(Policy policy) {
        this.policy = policy;
    }

    public static Builder builder() {
        return new Builder();
    }

    /**
     * Decides a request. An ambiguous path is denied, as is one that reaches {@code hasIpAddress}.
     *
     * @param rawPath the path as it was sent, still percent-encoded and without the query
     */
    public Decision decide(String method, String rawPath, Authentication caller) {
        return decide(method, rawPath, caller, null);
    }

    /** Decides a request from a client whose IP address is known. */
    public Decision decide(String method, String rawPath, Authentication caller, @Nullable String remoteAddress) {
        Objects.requireNonNull(caller, "The caller is null; pass Authentication.anonymous()");
        String path;
        try {
            path = PathReader.STRICT.read(rawPath);
        } catch (AmbiguousPathException e) {
            PlainRequest asSent = new PlainRequest(method, rawPath, caller, remoteAddress);
            return Engine.withoutRule(false, asSent, String.valueOf(e.getMessage()));
        }
        return policy.decide(new PlainRequest(method, path, caller, remoteAddress));
    }

    /** Who would gain and who would lose if another took this one's place. Their settings may differ too. */
    public Comparison compareWith(Authorizer replacement) {
        return Comparer.compare(policy, replacement.policy, Set.of());
    }

    /**
     * Compares two lists of rules under the default settings. Either may have dead rules.
     *
     * @throws InvalidConfigurationException if one is faulty
     */
    public static Comparison compare(List<Rule> before, List<Rule> after) {
        return of(before).compareWith(of(after));
    }

    private static Authorizer of(List<Rule> rules) {
        Builder builder = builder().allowDeadRules(true);
        rules.forEach(builder::rule);
        return builder.build();
    }

    /** What the analysis found doubtful in the rules. */
    public List<Finding> getFindings() {
        return policy.findings();
    }

    /** Collects rules and settings. The defaults are those of the starter. */
    public static final class Builder {
        private final List<Rule> rules = new ArrayList<>();
        private final List<AccessDecisionVoter> voters = new ArrayList<>();
        private final Map<String, Object> beans = new HashMap<>();
        private Strategy strategy = VotingSettings.DEFAULTS.strategy();
        private boolean allowIfAllAbstain = VotingSettings.DEFAULTS.allowIfAllAbstain();
        private boolean allowIfTied = VotingSettings.DEFAULTS.allowIfTied();
        private boolean rejectPublicInvocations = VotingSettings.DEFAULTS.rejectPublicInvocations();
        private RoleHierarchy hierarchy = RoleHierarchy.of();
        private @Nullable PermissionEvaluator permissions;
        private boolean allowDeadRules;

        private Builder() {}

        /** Adds a rule after those already added. The first that matches a request governs it. */
        public Builder rule(Rule rule) {
            rules.add(rule);
            return this;
        }

        public Builder strategy(Strategy strategy) {
            this.strategy = strategy;
            return this;
        }

        public Builder allowIfAllAbstain(boolean allow) {
            this.allowIfAllAbstain = allow;
            return this;
        }

        public Builder allowIfTied(boolean allow) {
            this.allowIfTied = allow;
            return this;
        }

        /** With false, a request that no rule matches is granted. */
        public Builder rejectPublicInvocations(boolean reject) {
            this.rejectPublicInvocations = reject;
            return this;
        }

        public Builder roleHierarchy(RoleHierarchy hierarchy) {
            this.hierarchy = hierarchy;
            return this;
        }

        /** Adds a voter after the built-in ones and those already added. */
        public Builder voter(AccessDecisionVoter voter) {
            voters.add(voter);
            return this;
        }

        /** Lets expressions call an object as {@code @name}. */
        public Builder bean(String name, Object bean) {
            beans.put(name, bean);
            return this;
        }

        public Builder permissionEvaluator(PermissionEvaluator evaluator) {
            this.permissions = evaluator;
            return this;
        }

        /** With true, a pattern that earlier rules overrule is only a finding, as with {@code lint: warn}. */
        public Builder allowDeadRules(boolean allow) {
            this.allowDeadRules = allow;
            return this;
        }

        /**
         * Checks, compiles and analyses the rules.
         *
         * @throws InvalidConfigurationException listing every fault
         */
        public Authorizer build() {
            VotingSettings voting =
                    new VotingSettings(strategy, allowIfAllAbstain, allowIfTied, rejectPublicInvocations);
            ExpressionEnvironment environment =
                    new ExpressionEnvironment(hierarchy, Beans.of(beans), permissions, null, null);
            Engine engine = new Engine(voting, environment, voters, null, attribute -> false);
            PolicyLoader loader = new PolicyLoader(engine, PathReader.STRICT, !allowDeadRules);
            Faults faults = new Faults();
            List<CompiledRule> compiled =
                    loader.compile(List.of(), RuleDraft.of("rules", rules), environment.beans(), faults);
            Policy policy = loader.load(compiled, null, Policy::findings, faults);
            faults.throwIfAny();
            return new Authorizer(policy);
        }
    }
}
