package dev.authz.boot.source.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.policy.internal.SourceRules;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.RuleDocument;
import dev.authz.boot.source.RuleSource;
import dev.authz.boot.source.RuleStore;
import dev.authz.boot.source.RulesChangedEvent;
import dev.authz.boot.source.internal.PolledSource.Content;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.compare.Comparison;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.Text;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** Checks each new version of the rules as start-up would, and puts it in force only if it passes. */
public final class LiveRules implements StartupStep {
    private static final Log log = LogFactory.getLog(LiveRules.class);
    private static final String UNREADABLE = "unreadable";
    private static final int MOST_LOGGED = 50;

    static final Finding NO_DATABASE = new Finding(
            Finding.Severity.ERROR,
            "authz.source.jdbc",
            "true",
            "This needs spring-jdbc and one DataSource. Add spring-boot-starter-jdbc and a driver; in a test slice, set it to false, or, if authz.rules has include: jdbc, give the slice a DataSource.");

    private final Settings.Source settings;
    private final AllowedBeans allowedBeans;
    private final PolicyFactory factory;
    private final PolicyInForce rules;
    private final ApplicationContext context;
    private volatile List<PolledSource> sources = List.of();
    private volatile long swaps;
    // The rules of the settings, which a refresh may replace, and how many refreshes have done so.
    private volatile List<CompiledRule> configured = List.of();
    private volatile int refreshes;
    private final PolledSource ownSettings = new PolledSource(Optional::empty, "authz.rules", Set.of());

    LiveRules(PolicyFactory factory, PolicyInForce rules, ApplicationContext context) {
        this.factory = factory;
        this.settings = factory.settings().source();
        this.allowedBeans = new AllowedBeans(
                factory.engine().environment().beans(),
                settings.allowedBeans().stream().map(Located::text).collect(Collectors.toSet()));
        this.rules = rules;
        this.context = context;
    }

    public List<PolledSource> sources() {
        return sources;
    }

    /** The sources whose health is shown. The settings count as one while their refreshed rules are refused. */
    public Stream<PolledSource> watched() {
        return Stream.concat(Stream.of(ownSettings).filter(own -> own.fault != null), sources.stream());
    }

    AllowedBeans allowedBeans() {
        return allowedBeans;
    }

    boolean isInForce(RuleDocument document) {
        return sources.stream()
                .flatMap(polled -> Stream.ofNullable(polled.inForce))
                .anyMatch(content -> content.document().equals(document));
    }

    @Override
    public void check(Faults faults) {
        if (!rules.mode().awaitsSources()) {
            return;
        }
        configured = factory.compile(factory.settings().rules(), faults);
        Beans allBeans = allowedBeans.all();
        settings.allowedBeans().stream()
                .filter(name -> allBeans.typeOf(name.text()) == null)
                .forEach(name -> faults.add("source.allowed-beans", name, allBeans.whyMissing(name.text())));
        if (settings.jdbc() && context.getBeanNamesForType(RuleStore.class).length == 0) {
            faults.addAll(List.of(NO_DATABASE));
        }
        List<PolledSource> all = new ArrayList<>();
        if (settings.file() != null) {
            FileSource file = new FileSource("source.file", settings.file(), settings.pollInterval());
            all.add(new PolledSource(file, file.getName(), Set.of("file")));
        }
        context.getBeanProvider(RuleSource.class).orderedStream().forEach(bean -> all.add(named(bean)));
        all.forEach(polled -> readFirst(polled, faults));
        sources = List.copyOf(all);
        rules.swap(load(configured, refreshes, Map.of(), faults));
    }

    private PolledSource named(RuleSource source) {
        List<String> beanNames = context.getBeansOfType(RuleSource.class).entrySet().stream()
                .filter(bean -> bean.getValue().equals(source))
                .map(Map.Entry::getKey)
                .toList();
        Set<String> includedAs = beanNames.stream()
                .flatMap(name -> name.equals(SourceConfiguration.STORE)
                        ? Stream.of("jdbc")
                        : Stream.concat(Stream.of(name), Stream.of(context.getAliases(name))))
                .collect(Collectors.toSet());
        // A lambda has no useful class name, so it goes by its bean's name.
        boolean isLambda = source.getClass().isSynthetic() && !beanNames.isEmpty();
        return new PolledSource(source, isLambda ? beanNames.get(0) : source.getName(), includedAs);
    }

    private static void readFirst(PolledSource polled, Faults faults) {
        Faults own = new Faults();
        try {
            Optional<RuleDocument> first = polled.source.read();
            polled.inForce = first.map(document -> polled.read(document, own)).orElse(null);
            if (polled.inForce == null) {
                log.warn(polled.name + " has no version yet, so only the other rules apply until one is published.");
            }
        } catch (InvalidConfigurationException e) {
            own.addAll(e.getFindings());
        } catch (Exception e) {
            String remedy = "\nMake it reachable, since the application does not start without its rules.";
            own.add(polled.name, "the rule source", "It cannot be read: " + Text.failure(e) + remedy);
        }
        faults.addAll(own.list());
    }

    /** All rules as they would be with the content of some sources replaced. */
    private ReviewedPolicy load(
            List<CompiledRule> listed, int refresh, Map<PolledSource, Content> replaced, Faults faults) {
        List<SourceRules> drafts = new ArrayList<>();
        StringJoiner version = new StringJoiner("+");
        if (refresh > 0) {
            version.add("refresh-" + refresh);
        }
        for (PolledSource polled : sources) {
            Content current = replaced.getOrDefault(polled, polled.inForce);
            drafts.add(new SourceRules(polled.includedAs, current == null ? List.of() : current.drafts()));
            version.add(current == null ? "none" : current.document().getVersion());
        }
        return factory.prepare(listed, drafts, allowedBeans, version.toString(), faults);
    }

    /** Throws {@link InvalidConfigurationException} if this document would be refused from this source. */
    Policy rehearse(RuleSource source, RuleDocument document) {
        PolledSource polled = polled(source);
        Faults faults = new Faults();
        Policy policy = load(configured, refreshes, Map.of(polled, polled.read(document, faults)), faults)
                .policy();
        faults.throwIfAny();
        return policy;
    }

    /** Compares the next document with the latest. If the latest is faulty, the rules in force stand in for it. */
    Comparison preview(RuleSource source, @Nullable RuleDocument latest, RuleDocument next) {
        Policy after = rehearse(source, next);
        Policy before;
        try {
            before = latest == null || isInForce(latest) ? rules.current() : rehearse(source, latest);
        } catch (InvalidConfigurationException refused) {
            before = rules.current();
        }
        return rules.compare(before, after);
    }

    PolledSource polled(RuleSource source) {
        return sources.stream()
                .filter(known -> known.source.equals(source))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException(
                                "Rules can be published only while URL rules are in force, and once all beans exist. To publish at start-up, use an ApplicationRunner."));
    }

    /**
     * Puts refreshed rules of the settings in force, and returns whether they had no fault.
     *
     * @param drafts null if the rules have not changed
     * @param check is shown the policy that the new rules would give, and may add to the faults
     */
    synchronized boolean refresh(@Nullable List<RuleDraft> drafts, Faults faults, Consumer<Policy> check) {
        try {
            faults.throwIfAny();
            if (drafts != null) {
                List<CompiledRule> compiled = factory.compile(drafts, faults);
                ReviewedPolicy loaded = load(compiled, refreshes + 1, Map.of(), faults);
                check.accept(loaded.policy());
                faults.throwIfAny();
                configured = compiled;
                refreshes = refreshes + 1;
                swap(loaded, () -> {});
            }
            recovered(ownSettings);
            return true;
        } catch (InvalidConfigurationException e) {
            fault(ownSettings, String.valueOf(e.getMessage()), String.valueOf(e.getMessage()));
            return false;
        }
    }

    /** Reads a source once. Whatever goes wrong, the rules in force stay. */
    void poll(PolledSource polled) {
        RuleDocument document = null;
        try {
            document = polled.fetch().orElse(null);
            Content inForce = polled.inForce;
            if (document == null && inForce != null) {
                fault(polled, "empty", "The source has no document any more.");
            } else if (document == null || (inForce != null && document.equals(inForce.document()))) {
                recovered(polled);
            } else if (!document.equals(polled.refused) || polled.refusedAtSwap != swaps) {
                // A change in another source may have removed the cause of a refusal, so it is then tried again.
                polled.refusedAtSwap = swaps;
                apply(polled, document);
                recovered(polled);
            }
        } catch (InvalidConfigurationException e) {
            String report = String.valueOf(e.getMessage());
            fault(polled, report, report);
            polled.refused = document;
        } catch (Throwable e) {
            // An Error is caught too, since the executor would otherwise never poll again.
            if (!Thread.currentThread().isInterrupted()) {
                fault(polled, UNREADABLE, "It cannot be read: " + Text.failure(e));
            }
        }
    }

    /** A source that hangs throws nothing, but this node misses revocations just as if the source were down. */
    void reportReadsOlderThan(Instant limit) {
        for (PolledSource polled : sources) {
            Instant since = polled.readingSince;
            if (since != null && since.isBefore(limit)) {
                fault(polled, UNREADABLE, "It has not answered since " + since.truncatedTo(ChronoUnit.SECONDS) + ".");
            }
        }
    }

    private synchronized void apply(PolledSource polled, RuleDocument document) {
        Faults faults = new Faults();
        Content content = polled.read(document, faults);
        ReviewedPolicy loaded = load(configured, refreshes, Map.of(polled, content), faults);
        faults.throwIfAny();
        swap(loaded, () -> polled.inForce = content);
    }

    /** The comparison comes after the swap, so that it cannot delay a revocation. */
    private synchronized void swap(ReviewedPolicy loaded, Runnable record) {
        Policy before = rules.current();
        rules.swap(loaded);
        record.run();
        swaps = swaps + 1;
        RulesChangedEvent change = logChange(before, loaded.policy());
        rules.report(before.findings());
        try {
            context.publishEvent(change);
        } catch (RuntimeException e) {
            log.warn("A listener for RulesChangedEvent failed, and the new rules stand: " + Text.failure(e));
        }
    }

    /** Logs how two versions differ, and returns the same for listeners. */
    private RulesChangedEvent logChange(Policy before, Policy after) {
        Comparison comparison = rules.compare(before, after);
        RuleSet.Changes changes = after.rules().changesSince(before.rules());
        String previous = before.rules().version().orElse("start-up");
        String version = after.rules().version().orElseThrow();
        log.info(Text.oneLine("Rules version " + version + " replaces " + previous)
                + lines("added", changes.added()) + lines("removed", changes.removed())
                + lines("changed", changes.changed()) + lines("moved", changes.moved()) + "\n" + comparison);
        List<String> changed = new LinesWithComparison(changes.changed(), comparison);
        return new RulesChangedEvent(previous, version, changes.added(), changes.removed(), changed, changes.moved());
    }

    private static String lines(String verb, List<String> rules) {
        String start = "\n  " + verb + " ";
        String more = rules.size() > MOST_LOGGED ? start + (rules.size() - MOST_LOGGED) + " more" : "";
        return rules.stream()
                .limit(MOST_LOGGED)
                .map(rule -> start + Text.oneLine(rule))
                .collect(Collectors.joining("", "", more));
    }

    /** Logs each kind of fault once, since an outage's message may differ at every attempt. */
    private static void fault(PolledSource polled, String kind, String message) {
        polled.refused = null;
        PolledSource.Fault known = polled.fault;
        if (known == null || !known.kind().equals(kind)) {
            polled.fault = new PolledSource.Fault(kind, message, Instant.now().truncatedTo(ChronoUnit.SECONDS));
            log.error("The last good rules stay in force, because of " + polled.name + ". " + message);
        }
    }

    private static void recovered(PolledSource polled) {
        if (polled.fault != null) {
            log.info(polled.name + " is sound again.");
        }
        polled.fault = null;
        polled.refused = null;
    }
}
