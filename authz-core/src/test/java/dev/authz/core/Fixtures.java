package dev.authz.core;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.policy.internal.RuleCompiler;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import dev.authz.core.web.Rule;
import dev.authz.core.web.internal.PlainRequest;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Short ways to build what most tests need. */
public final class Fixtures {
    public static final Authentication LISI = Authentication.of("lisi", "ROLE_r2");
    public static final Authentication ANONYMOUS = Authentication.anonymous();

    private Fixtures() {}

    public static Authorizer.Builder authorizer(Rule... rules) {
        Authorizer.Builder builder = Authorizer.builder();
        Stream.of(rules).forEach(builder::rule);
        return builder;
    }

    public static Engine engine(AccessDecisionManager manager, AccessDecisionVoter... voters) {
        ExpressionEnvironment environment =
                new ExpressionEnvironment(RoleHierarchy.of(), Beans.of(Map.of()), null, null, null);
        return new Engine(VotingSettings.DEFAULTS, environment, List.of(voters), manager, attribute -> false);
    }

    public static RuleSet ruleSet(List<Rule> rules) {
        return ruleSet(rules, null);
    }

    public static RuleSet ruleSet(List<Rule> rules, String version) {
        Engine engine = engine(null);
        Faults faults = new Faults();
        List<CompiledRule> compiled = new RuleCompiler(engine, engine.environment(), PathReader.STRICT, faults)
                .compile(List.of(), RuleDraft.of("rules", rules));
        faults.throwIfAny();
        return new RuleSet(engine, compiled, version);
    }

    public static List<String> faultsOf(ThrowingCallable loading) {
        InvalidConfigurationException refusal = catchThrowableOfType(InvalidConfigurationException.class, loading);
        return refusal == null
                ? List.of()
                : refusal.getFindings().stream().map(Finding::message).toList();
    }

    public static Invocation requestBy(Authentication caller) {
        return new PlainRequest("GET", "/x", caller, null);
    }

    public static Invocation requestBy(Supplier<Authentication> caller) {
        return new Invocation() {
            @Override
            public Authentication getCaller() {
                return caller.get();
            }

            @Override
            public String describe() {
                return "GET /x";
            }
        };
    }

    /** A voter with a name, which claims the attribute of that name. */
    public static AccessDecisionVoter voting(String name, Supplier<Vote> vote) {
        return new AccessDecisionVoter() {
            @Override
            public Vote vote(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
                return vote.get();
            }

            @Override
            public boolean supports(ConfigAttribute attribute) {
                return attribute.getAttribute().equals(name);
            }

            @Override
            public String getName() {
                return name;
            }
        };
    }
}
