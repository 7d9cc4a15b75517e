package dev.authz.boot.source.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.policy.internal.SourceRules;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.RuleDocument;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.text.internal.Text;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** The rules in {@code authz.candidate.file}. They are polled, checked and compared with all the rules in force, but never enforced. */
public final class Candidate implements StartupStep {
    private static final Log log = LogFactory.getLog(Candidate.class);

    /** One candidate beside one policy in force. The counts start afresh when either changes. */
    public record Pairing(
            Policy inForce, Policy candidate, Supplier<Comparison> comparison, CandidateTraffic traffic) {}

    private final @Nullable PolledSource file;
    private final PolicyFactory factory;
    private final PolicyInForce rules;
    private final AllowedBeans beans;
    private final CandidateTraffic.Counts totals = new CandidateTraffic.Counts();
    private final AtomicReference<@Nullable Pairing> pairing = new AtomicReference<>();
    private volatile @Nullable String fault;
    private @Nullable RuleDocument seen;

    Candidate(PolicyFactory factory, PolicyInForce rules, AllowedBeans beans) {
        Settings settings = factory.settings();
        Duration interval = settings.source().pollInterval();
        FileSource source =
                settings.candidate() == null ? null : new FileSource("candidate.file", settings.candidate(), interval);
        this.file = source == null ? null : new PolledSource(source, source.getName(), Set.of());
        this.factory = factory;
        this.rules = rules;
        this.beans = beans;
    }

    /** The file's name, if there is a candidate. */
    public Optional<String> name() {
        return Optional.ofNullable(file).map(source -> source.name);
    }

    public Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    /** The counts since start-up. */
    public CandidateTraffic.Counts totals() {
        return totals;
    }

    /** Null if there is no candidate, or if it is faulty. */
    @SuppressWarnings("ReferenceEquality") // Another object is another version.
    public @Nullable Pairing pairing() {
        Pairing present = pairing.get();
        return present == null || present.inForce() == rules.current()
                ? present
                : pairing.updateAndGet(
                        old -> old == null || old.inForce() == rules.current() ? old : pair(old.candidate()));
    }

    private Pairing pair(Policy candidate) {
        Policy inForce = rules.current();
        Supplier<Comparison> comparison = SingletonSupplier.of(() -> rules.compare(inForce, candidate));
        return new Pairing(inForce, candidate, comparison, new CandidateTraffic(totals));
    }

    /** A faulty candidate does not stop start-up, since it decides no request. */
    @Override
    public void check(Faults faults) {}

    @Override
    public void passed() {
        poll();
    }

    void poll() {
        if (file == null) {
            return;
        }
        try {
            if (rules.mode().basis() != PolicyMode.Basis.RULE_LIST) {
                String message =
                        "No listed URL rules are in force, so there is nothing to compare it with. Remove the setting.";
                throw Faults.single(file.name, "authz.candidate.file", message);
            }
            RuleDocument before = seen;
            seen = null;
            seen = file.source.read().orElseThrow();
            if (!seen.equals(before)) {
                load(file, seen);
            }
        } catch (InvalidConfigurationException e) {
            refuse(String.valueOf(e.getMessage()));
        } catch (Throwable e) {
            // An Error is caught too, since the executor would otherwise never poll again.
            if (!Thread.currentThread().isInterrupted()) {
                refuse("It cannot be read: " + Text.failure(e));
            }
        }
    }

    private void load(PolledSource source, RuleDocument document) {
        Faults faults = new Faults();
        SourceRules written =
                new SourceRules(Set.of(), source.read(document, faults).drafts());
        AllowedBeans callable = beans.and(rules.mode().furtherCandidateBeans(rules.current()));
        ReviewedPolicy loaded = factory.prepare(List.of(), List.of(written), callable, document.getVersion(), faults);
        faults.throwIfAny();
        Pairing next = pair(loaded.policy());
        pairing.set(next);
        fault = null;
        log.info("The candidate " + source.name + ", version " + document.getVersion() + ", is not enforced. "
                + next.comparison().get());
    }

    /** Drops the last good version too, or a reader would take its verdict for that of the faulty file. */
    private void refuse(String why) {
        pairing.set(null);
        if (!why.equals(fault)) {
            log.warn("The candidate " + name().orElseThrow() + " is faulty, and is not compared. " + why);
        }
        fault = why;
    }
}
