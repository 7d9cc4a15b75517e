package dev.authz.core.engine.internal;

import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.identity.internal.CoreBridge;
import dev.authz.core.identity.internal.HierarchyGraph;
import dev.authz.core.identity.internal.IdentityAccess;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.AuthenticatedVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.RoleVoter;
import dev.authz.core.vote.SecurityMetadataSource;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.internal.BuiltInAttributes;
import dev.authz.core.vote.internal.NamedRequirement;
import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.web.WebExpressionVoter;
import dev.authz.core.web.internal.PlainRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** One application's voters, managers and settings. URLs and methods are both decided here, and it never throws. */
public final class Engine {
    private static final Log log = LogFactory.getLog(AccessDecisionManager.class);

    private final VotingSettings voting;
    private final ExpressionEnvironment environment;
    private final RoleVoter roles;
    private final List<AccessDecisionVoter> builtInVoters;
    private final List<AccessDecisionVoter> ownVoters;
    private final Map<Strategy, AccessDecisionManager> managers = new EnumMap<>(Strategy.class);
    private final AccessDecisionManager manager;
    private final boolean ownManager;
    private final @Nullable Function<Invocation, @Nullable String> missingFactors;
    private final Predicate<ConfigAttribute> claimedByPipeline;
    private final Set<String> namedAuthorities = new ConcurrentSkipListSet<>();

    /** An invocation that can be put again for the anonymous caller. */
    public interface Repeatable extends Invocation {
        Invocation anonymously();
    }

    /**
     * Seats the built-in voters and then the application's own.
     *
     * @param ownManager replaces the strategy, except for rules that name their own
     * @param claimedByPipeline the attributes that are not for voters, such as {@code RUN_AS_X}
     */
    public Engine(
            VotingSettings voting,
            ExpressionEnvironment environment,
            List<AccessDecisionVoter> ownVoters,
            @Nullable AccessDecisionManager ownManager,
            Predicate<ConfigAttribute> claimedByPipeline) {
        this(voting, environment, ownVoters, ownManager, claimedByPipeline, null);
    }

    /** The same with required factors. The function says in words which of them a caller's sign-in lacks, or gives null. */
    public Engine(
            VotingSettings voting,
            ExpressionEnvironment environment,
            List<AccessDecisionVoter> ownVoters,
            @Nullable AccessDecisionManager ownManager,
            Predicate<ConfigAttribute> claimedByPipeline,
            @Nullable Function<Invocation, @Nullable String> missingFactors) {
        this.missingFactors = missingFactors;
        this.voting = voting;
        this.environment = environment;
        this.roles = roleVoter(
                environment.hierarchy(),
                claimedByPipeline.or(attribute -> ownVoters.stream().anyMatch(voter -> voter.supports(attribute))));
        this.builtInVoters = List.of(new WebExpressionVoter(), roles, new AuthenticatedVoter());
        this.ownVoters = List.copyOf(ownVoters);
        List<AccessDecisionVoter> voters =
                Stream.concat(builtInVoters.stream(), ownVoters.stream()).toList();
        for (Strategy strategy : Strategy.values()) {
            managers.put(strategy, voting.manager(strategy, voters));
        }
        this.manager = ownManager != null ? ownManager : manager(voting.strategy());
        this.ownManager = ownManager != null;
        this.claimedByPipeline = claimedByPipeline;
    }

    private static RoleVoter roleVoter(RoleHierarchy hierarchy, Predicate<ConfigAttribute> claimed) {
        HierarchyGraph graph = IdentityAccess.graphOf(hierarchy);
        return new RoleVoter(
                graph.namesRole() == null
                        ? hierarchy
                        : IdentityAccess.withGraph(
                                hierarchy,
                                graph.borrowing(
                                        hierarchy.getRolePrefix(), text -> claimed.test(ConfigAttribute.of(text)))));
    }

    /** One that decides as Spring Security would: with the same roles, and none of the application's voters or settings. */
    public Engine plain() {
        return new Engine(VotingSettings.DEFAULTS, environment, List.of(), null, attribute -> false, missingFactors);
    }

    /** This one under other settings. */
    public Engine with(VotingSettings other, RoleHierarchy hierarchy) {
        return new Engine(
                other,
                new ExpressionEnvironment(
                        hierarchy,
                        environment.beans(),
                        environment.permissions(),
                        environment.requestType(),
                        environment.classLoader(),
                        environment.bridge()),
                ownVoters,
                ownManager ? manager : null,
                claimedByPipeline,
                missingFactors);
    }

    public VotingSettings voting() {
        return voting;
    }

    public ExpressionEnvironment environment() {
        return environment;
    }

    public List<AccessDecisionVoter> ownVoters() {
        return ownVoters;
    }

    /** The application's own manager, if that is what decides on this requirement. */
    public Optional<AccessDecisionManager> ownManagerFor(Requirement requirement) {
        return ownManager && requirement.getStrategy().isEmpty() ? Optional.of(manager) : Optional.empty();
    }

    public boolean isRole(ConfigAttribute attribute) {
        return roles.supports(attribute);
    }

    public boolean isForPipeline(ConfigAttribute attribute) {
        return claimedByPipeline.test(attribute);
    }

    /** Whether a sign-in must have more than the voters ask for. */
    public boolean checksSignIn() {
        return missingFactors != null;
    }

    public boolean hasOwnManager() {
        return ownManager;
    }

    public AccessDecisionManager manager(Strategy strategy) {
        return Objects.requireNonNull(managers.get(strategy));
    }

    /** Finds the requirement and decides on it. */
    public <T extends Invocation> Decision decide(T invocation, Function<T, Requirement> rules) {
        Requirement requirement;
        try {
            requirement = Objects.requireNonNull(rules.apply(invocation));
        } catch (Exception | StackOverflowError | LinkageError | AssertionError e) {
            // A user's regex can overflow the stack on a long path.
            return failed(invocation, NoRule.INSTANCE, "Finding the rule", e);
        }
        if (!(requirement instanceof NoRule)) {
            return decide(invocation, requirement);
        }
        return voting.rejectPublicInvocations()
                ? Decision.denied(invocation, requirement, "No rule matches, and reject-public-invocations is true")
                : Decision.granted(invocation, requirement, "No rule matches, and reject-public-invocations is false");
    }

    public Decision decide(Invocation invocation, Requirement requirement) {
        try {
            Decision decision = vote(invocation, requirement);
            return missingFactors == null || !decision.isGranted()
                    ? decision
                    : confirmed(decision, requirement, missingFactors);
        } catch (Exception | StackOverflowError | LinkageError | AssertionError e) {
            return failed(invocation, requirement, "The manager", e);
        }
    }

    private Decision vote(Invocation invocation, Requirement requirement) {
        Optional<Strategy> own = requirement.getStrategy();
        Decision decision = (own.isPresent() ? manager(own.get()) : manager).decide(invocation, requirement);
        return Objects.requireNonNull(decision, "The manager returned no decision");
    }

    /** A caller whose sign-in falls short gets only what an anonymous one would. */
    private Decision confirmed(
            Decision granted, Requirement requirement, Function<Invocation, @Nullable String> missing) {
        Invocation invocation = granted.getInvocation();
        String lacking = isPermitAll(requirement.getAttributes())
                        || invocation.getCaller().isAnonymous()
                ? null
                : missing.apply(invocation);
        if (lacking == null) {
            return granted;
        }
        Truth open = foreseeVotes(requirement, Authentication.anonymous());
        boolean openNow = open == Truth.UNKNOWN
                && invocation instanceof Repeatable again
                && grantsAnonymously(again, requirement);
        return open == Truth.TRUE || openNow ? granted : Decision.denied(invocation, requirement, lacking);
    }

    /** Votes again with the anonymous caller on the thread, in both libraries, since a bean may look there. */
    private boolean grantsAnonymously(Repeatable invocation, Requirement requirement) {
        Authentication anonymous = Authentication.anonymous();
        CoreBridge bridge = environment.bridge();
        Supplier<Boolean> granted = () ->
                Rehearsal.of(() -> vote(invocation.anonymously(), requirement).isGranted());
        return bridge.as(bridge.tokenOf(anonymous), () -> SecurityContextHolder.callAs(anonymous, granted));
    }

    /** The application's own source of requirements, as a list of rules is asked. */
    public static <T extends Invocation> Function<T, Requirement> requirementsFrom(SecurityMetadataSource<T> source) {
        return asked -> source.find(asked).orElse(NoRule.INSTANCE);
    }

    /** An outcome that no rule had a part in. */
    public static Decision withoutRule(boolean granted, Invocation invocation, String reason) {
        return granted
                ? Decision.granted(invocation, NoRule.INSTANCE, reason)
                : Decision.denied(invocation, NoRule.INSTANCE, reason);
    }

    /** Logs that a step threw, and denies. */
    public static Decision failed(Invocation invocation, Requirement requirement, String step, Throwable failure) {
        String reason = step + " threw " + Text.failure(failure);
        if (!Rehearsal.isActive()) {
            log.warn("Denying " + Text.clipped(invocation.describe()) + ". " + reason);
        }
        return Decision.denied(invocation, requirement, reason);
    }

    /**
     * The outcome as far as the caller alone settles it. Runs nothing of the application's, so it takes a voter of the
     * application's to abstain unless that claims one of the attributes.
     */
    public Truth foresee(Requirement requirement, Authentication caller) {
        if (requirement instanceof NoRule) {
            return Truth.of(!voting.rejectPublicInvocations());
        }
        Truth votes = foreseeVotes(requirement, caller);
        return missingFactors == null || foreseeVotes(requirement, Authentication.anonymous()) == Truth.TRUE
                ? votes
                : votes.and(Truth.UNKNOWN);
    }

    /** The same, whatever more a sign-in must have. */
    public Truth foreseeVotes(Requirement requirement, Authentication caller) {
        List<ConfigAttribute> attributes = requirement.getAttributes();
        if (ownManagerFor(requirement).isPresent()
                || ownVoters.stream().anyMatch(voter -> attributes.stream().anyMatch(voter::supports))
                || (IdentityAccess.graphOf(environment.hierarchy()).isOpaque()
                        && attributes.stream().anyMatch(roles::supports))) {
            return Truth.UNKNOWN;
        }
        AccessDecisionManager counter =
                voting.manager(requirement.getStrategy().orElse(voting.strategy()), builtInVoters);
        Invocation nothing = new PlainRequest("GET", "/", caller, null);
        if (counter.decide(nothing, settled(attributes, caller, false)).isGranted()) {
            return Truth.TRUE;
        }
        return counter.decide(nothing, settled(attributes, caller, true)).isGranted() ? Truth.UNKNOWN : Truth.FALSE;
    }

    private static Requirement settled(List<ConfigAttribute> attributes, Authentication caller, boolean hopeful) {
        List<ConfigAttribute> constants = new ArrayList<>(attributes);
        constants.replaceAll(attribute -> {
            if (!(attribute instanceof ExpressionAttribute expression)) {
                return attribute;
            }
            Truth truth = expression.expression().foresee(caller);
            boolean holds = truth == Truth.UNKNOWN ? hopeful : truth == Truth.TRUE;
            return new ExpressionAttribute(holds ? Expression.PERMIT_ALL : Expression.DENY_ALL, Bindings.NONE);
        });
        return new NamedRequirement("", constants);
    }

    /** The cause and remedy if nothing claims a plain attribute. */
    public Optional<String> whyUnsupported(String text) {
        ConfigAttribute attribute = ConfigAttribute.of(text);
        RoleHierarchy hierarchy = environment.hierarchy();
        if (ownVoters.stream().anyMatch(voter -> voter.supports(attribute))
                || (ownManager && manager.supports(attribute))) {
            return Optional.empty();
        }
        if (text.isBlank()
                || text.equals(hierarchy.getRolePrefix())
                || text.chars().anyMatch(c -> Character.isWhitespace(c) || c == ',' || c == '\uff0c')) {
            return Optional.of("This is not one attribute. Write each on its own, such as " + hierarchy.role("ADMIN")
                    + "; an expression belongs in \"access\" or @PreAuthorize.");
        }
        if (manager(voting.strategy()).supports(attribute) || claimedByPipeline.test(attribute)) {
            return Optional.empty();
        }
        String remedy =
                text.contains("(") || text.matches("permitAll|denyAll|authenticated|anonymous|fullyAuthenticated")
                        ? " An expression belongs in \"access\" or @PreAuthorize."
                        : Spelling.nearest(text, BuiltInAttributes.SIGN_IN)
                                .map(nearest -> " Did you mean " + nearest + "?")
                                .orElse(
                                        " For a role, write " + hierarchy.role(text.replaceFirst("(?i)^role_", ""))
                                                + "; for an attribute of your own, declare a voter bean whose supports method claims it.");
        return Optional.of("No voter supports the attribute " + Text.clipped(text) + "." + remedy
                + environment.beans().hintForMissing());
    }

    /** Whether the requirement has an attribute for a step around the decision, as run-as is. */
    public boolean involvesPipeline(Requirement requirement) {
        return requirement.getAttributes().stream().anyMatch(claimedByPipeline);
    }

    /** The authorities that these attributes name with literals. */
    public List<String> authoritiesIn(List<ConfigAttribute> attributes) {

        return attributes.stream()
                .flatMap(attribute -> attribute instanceof ExpressionAttribute expression
                        ? expression.expression().authorities().stream()
                        : Stream.of(attribute).filter(roles::supports).map(ConfigAttribute::getAttribute))
                .distinct()
                .toList();
    }

    /** Those that the requirement asks for and the caller does not hold. */
    public List<String> missing(Requirement requirement, Authentication caller) {
        return requirement.getAttributes().stream()
                .flatMap(attribute -> (attribute instanceof ExpressionAttribute written
                                ? written.expression().wanted()
                                : authoritiesIn(List.of(attribute)))
                        .stream())
                .distinct()
                .filter(authority -> !environment.hierarchy().holds(caller, authority))
                .toList();
    }

    public void noteAuthorities(List<ConfigAttribute> attributes) {
        for (String authority : authoritiesIn(attributes)) {
            namedAuthorities.add(authority);
            namedAuthorities.addAll(
                    IdentityAccess.graphOf(environment.hierarchy()).above(authority));
        }
    }

    /** Every authority that a rule or annotation has named, and those that imply them. */
    public Set<String> namedAuthorities() {
        RoleHierarchy hierarchy = environment.hierarchy();
        return IdentityAccess.graphOf(hierarchy).borrowed() == null
                ? Collections.unmodifiableSet(namedAuthorities)
                : namedAuthorities.stream()
                        .flatMap(name -> Stream.concat(Stream.of(name), hierarchy.above(name).stream()))
                        .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Whether these attributes are {@code permitAll} and nothing else. */
    public static boolean isPermitAll(List<ConfigAttribute> attributes) {
        return attributes.size() == 1
                && attributes.get(0) instanceof ExpressionAttribute only
                && only.expression().isPermitAll();
    }

    public static boolean readsVariables(ConfigAttribute attribute) {
        return attribute instanceof ExpressionAttribute written
                && !written.expression().variables().isEmpty();
    }

    public static boolean isDenyAll(List<ConfigAttribute> attributes) {
        return attributes.size() == 1
                && attributes.get(0) instanceof ExpressionAttribute only
                && only.expression().isDenyAll();
    }
}
