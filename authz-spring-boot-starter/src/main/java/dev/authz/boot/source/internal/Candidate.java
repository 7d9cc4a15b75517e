package dev.authz.boot.source.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.SourceRules;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.RuleDocument;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.text.internal.Text;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** The rules of {@code authz.candidate.file}, which would replace all those in force. They are polled and checked, and never enforced. */
public final class Candidate implements StartupStep {
    private static final Log log = LogFactory.getLog(Candidate.class);

    /** One candidate beside one policy in force. The counts start afresh when either changes. */
    public record Pairing(Policy inForce, Policy candidate, Supplier<Comparison> comparison, Traffic traffic) {}

    private final @Nullable PolledSource file;
    private final PolicyInForce rules;
    private final AllowedBeans beans;
    private final Traffic.Counts totals = new Traffic.Counts();
    private final AtomicReference<@Nullable Pairing> pairing = new AtomicReference<>();
    private volatile @Nullable String fault;
    private @Nullable RuleDocument seen;

    Candidate(Settings settings, PolicyInForce rules, AllowedBeans beans) {
        FileSource source = settings.candidate() == null
                ? null
                : new FileSource(
                        "candidate.file",
                        settings.candidate(),
                        settings.source().pollInterval());
        this.file = source == null ? null : new PolledSource(source, source.getName());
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
    public Traffic.Counts totals() {
        return totals;
    }

    /** Null without a sound candidate. */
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
        return new Pairing(
                inForce, candidate, SingletonSupplier.of(() -> rules.compare(inForce, candidate)), new Traffic(totals));
    }

    /** A faulty candidate stops nothing. */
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
            if (!rules.listDecides()) {
                throw Faults.single(
                        file.name,
                        "authz.candidate.file",
                        "No listed URL rules are in force, so there is nothing to compare it with. Remove the setting.");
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
            // An Error too, which would otherwise end the polling for good.
            if (!Thread.currentThread().isInterrupted()) {
                refuse("It cannot be read: " + Text.failure(e));
            }
        }
    }

    private void load(PolledSource source, RuleDocument document) {
        Faults faults = new Faults();
        Policy candidate = rules.prepare(
                        List.of(),
                        List.of(new SourceRules(
                                Set.of(), source.read(document, faults).drafts())),
                        callable(),
                        document.getVersion(),
                        faults)
                .policy();
        faults.throwIfAny();
        Pairing next = pair(candidate);
        pairing.set(next);
        fault = null;
        log.info("The candidate " + source.name + ", version " + document.getVersion() + ", is not enforced. "
                + next.comparison().get());
    }

    /** While observing, also the beans that Spring Security's rules call. */
    private Beans callable() {
        return !rules.isObserving()
                ? beans
                : new AllowedBeans(
                        beans.all(),
                        Stream.concat(
                                        beans.names().stream(),
                                        rules.current().rules().rules().stream().flatMap(rule -> rule.beans().stream()))
                                .collect(Collectors.toSet()));
    }

    /** The last sound version is dropped, since its verdict would be taken for this one's. */
    private void refuse(String why) {
        pairing.set(null);
        if (!why.equals(fault)) {
            log.warn("The candidate " + name().orElseThrow() + " is faulty, and is not compared. " + why);
        }
        fault = why;
    }
}
