package dev.authz.boot.policy.internal;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.web.WebInvocation;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * With {@code authz.observe}, Spring Security decides real requests. The policy only describes its rules, for the
 * console and for the comparison with a candidate.
 *
 * @param configured the mode that the other settings ask for, which must have nothing to enforce
 */
public record ObservedMode(PolicyFactory factory, PolicyMode configured) implements PolicyMode {
    private static final Log log = LogFactory.getLog(ObservedMode.class);
    private static final Requirement SOME_RULE = Requirement.of("one of Spring Security's rules");

    @Override
    public Basis basis() {
        return configured.basis();
    }

    @Override
    public boolean enforces() {
        return false;
    }

    @Override
    public ReviewedPolicy load(Faults faults) {
        ApplicationReview review = factory.review();
        Engine engine = factory.engine();
        ImportedRules imported = review.bridge().importedRules().orElse(null);
        String conflicting = ownConfiguration().orElse(null);
        if (conflicting != null) {
            faults.add(
                    "authz.observe",
                    "true",
                    "Observing enforces no URL rule of authz, and so cannot stand beside " + conflicting
                            + ". To switch, remove authz.observe; to try rules without enforcing them, name a rule document in authz.candidate.file.");
        }
        // A test slice may have left its chains out.
        if (imported == null
                || (review.routes().areComplete() && !review.bridge().hasFilterChain())) {
            faults.add(
                    "authz.observe",
                    "true",
                    "Spring Security has no filter chain here, so there is nothing to observe and every request would be let in. Remove authz.observe, and write authz.rules.");
        }
        PolicyLoader loader =
                new PolicyLoader(engine.plain(), factory.settings().web().paths(), false);
        Beans beans = new WithUnknown(engine.environment().beans());
        try {
            Faults own = new Faults();
            List<CompiledRule> rules =
                    loader.compile(List.of(), imported == null ? List.of() : imported.drafts(), beans, own);
            own.throwIfAny();
            UnaryOperator<List<Finding>> amend = found -> asWarnings(imported == null ? found : imported.amend(found));
            return review.load(loader, rules, null, imported != null, own, amend);
        } catch (RuntimeException | LinkageError e) {
            log.warn("authz cannot read Spring Security's rules here, so the console shows none. They hold as before. "
                    + Text.failure(e));
            RuleDraft all = RuleDraft.of("Spring Security", List.of("/**"), List.of(), unknown("its rules"), null);
            List<CompiledRule> rules = loader.compile(List.of(), List.of(all), beans, faults);
            return new ReviewedPolicy(loader.load(rules, null, Policy::findings, faults), List.of(), review.routes());
        }
    }

    /** Observing must not stop an application because of the rules that it already has. */
    private static List<Finding> asWarnings(List<Finding> findings) {
        return findings.stream()
                .map(found -> new Finding(Finding.Severity.WARNING, found.place(), found.text(), found.message()))
                .toList();
    }

    @Override
    public Optional<String> ownConfiguration() {
        return configured.ownConfiguration();
    }

    @Override
    public Optional<ImportedRules> toImport() {
        return configured.toImport();
    }

    @Override
    public List<String> comparisonDoubts() {
        return toImport().map(ImportedRules::differences).orElse(List.of());
    }

    /** An imported document calls the same beans as Spring Security's rules do. */
    @Override
    public Stream<String> furtherCandidateBeans(Policy inForce) {
        return inForce.rules().rules().stream().flatMap(rule -> rule.beans().stream());
    }

    /** Running the candidate's rule tests the translation against the real answer, but no bean should be called twice. */
    @Override
    public boolean lendsAnswerOf(RuleEntry rule) {
        return !rule.rule().beans().isEmpty();
    }

    /** An answer that came from Spring Security has no votes. */
    @Override
    public boolean canRecount(Decision decision) {
        return decision.getStrategy().isPresent();
    }

    /** The expression that stands in for a rule that cannot be translated. */
    public static String unknown(String description) {
        return "@" + ImportedRules.UNKNOWN + ".decides('" + description.replace("'", "''") + "')";
    }

    @Override
    public void started() {
        String next = factory.settings().candidate() == null
                ? "expose the Actuator endpoint authz, save what /actuator/authz/import gives as a rule document, and name that in authz.candidate.file."
                : "watch /actuator/authz/compare. When it shows no difference, make the candidate authz.source.file, and remove authz.observe and the old rules.";
        log.info("authz is observing, and changes no answer of Spring Security's. Next: " + next);
    }

    /** Only imagined requests come here. Spring Security is asked where the translated rule does not settle the answer. */
    @Override
    public Decision decide(Policy policy, WebInvocation request) {
        if (governing(policy, request) instanceof RuleEntry entry
                && !entry.rule().beans().contains(ImportedRules.UNKNOWN)
                && isAlikeInAllChains(policy.engine(), request.getCaller())) {
            return policy.engine().decide(request, entry);
        }
        try {
            ImportedRules chains = factory.review().bridge().importedRules().orElseThrow();
            return explained(policy, request, chains.grants(request));
        } catch (RuntimeException e) {
            String reason =
                    "Spring Security cannot answer for an imagined request, so a real one may still be granted: ";
            return Decision.denied(request, SOME_RULE, reason + Text.failure(e));
        }
    }

    /** Each chain may require factors of its own, or give anonymous callers authorities. A translated rule shows neither. */
    private boolean isAlikeInAllChains(Engine engine, Authentication caller) {
        return caller.isAnonymous()
                ? factory.review().bridge().anonymousAuthorities().isEmpty()
                : !engine.checksSignIn();
    }

    /** Wraps Spring Security's answer as a decision that names the rule which gave it. */
    public static Decision answered(Policy policy, WebInvocation request, boolean granted) {
        Requirement rule = governing(policy, request);
        return granted
                ? Decision.granted(request, rule, "Spring Security granted it")
                : Decision.denied(request, rule, "Spring Security denied it");
    }

    /** Like {@link #answered}, with as much of a reason as can be found without calling a bean again. */
    public static Decision explained(Policy policy, WebInvocation request, boolean granted) {
        Decision answer = answered(policy, request, granted);
        if (granted || !(answer.getRequirement().orElse(null) instanceof RuleEntry entry)) {
            return answer;
        }
        Truth foreseen = policy.engine().foreseeVotes(entry, request.getCaller());
        if (foreseen == Truth.FALSE && entry.rule().beans().isEmpty()) {
            return policy.engine().decide(request, entry);
        }
        String rule = entry.rule().requirementText();
        String reason = foreseen == Truth.TRUE
                ? "Spring Security denied it, though the caller passes " + rule + ". It may require a further factor"
                : "Spring Security denied it by " + rule;
        return Decision.denied(request, entry, reason);
    }

    private static Requirement governing(Policy policy, WebInvocation request) {
        List<Requirement> possible = policy.rules().mayGovern(request.getMethod(), request.getPath());
        boolean headByGet = request.getMethod().equals("HEAD")
                && possible.get(0) instanceof RuleEntry entry
                && entry.methods() == (HttpMethods.GET | HttpMethods.HEAD);
        return possible.size() == 1 && !headByGet ? possible.get(0) : SOME_RULE;
    }

    /** The bean that {@link #unknown} names. It lets the expression compile, and Spring Security is asked in its place. */
    public static final class Unknown {
        private Unknown() {}

        public boolean decides(String description) {
            return false;
        }
    }

    private record WithUnknown(Beans real) implements Beans {
        @Override
        public Collection<String> names() {
            return real.names();
        }

        @Override
        public @Nullable Class<?> typeOf(String name) {
            return name.equals(ImportedRules.UNKNOWN) ? Unknown.class : real.typeOf(name);
        }

        @Override
        public Object get(String name) {
            return name.equals(ImportedRules.UNKNOWN) ? new Unknown() : real.get(name);
        }

        @Override
        public List<String> applicationPackages() {
            return real.applicationPackages();
        }
    }
}
