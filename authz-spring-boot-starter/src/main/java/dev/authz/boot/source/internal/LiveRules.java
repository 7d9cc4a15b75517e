package dev.authz.boot.source.internal;

import dev.authz.boot.internal.StartupStep;
import dev.authz.boot.internal.rules.LoadedRules;
import dev.authz.boot.internal.settings.Settings;
import dev.authz.boot.servlet.internal.UrlRules;
import dev.authz.boot.source.RuleDocument;
import dev.authz.boot.source.RuleSource;
import dev.authz.boot.source.RuleStore;
import dev.authz.boot.source.RulesChangedEvent;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.internal.Faults;
import dev.authz.core.internal.Located;
import dev.authz.core.internal.Text;
import dev.authz.core.web.internal.RuleDraft;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** Puts each new document through every check, and swaps it in only if it passes. */
public final class LiveRules implements StartupStep {
    private static final Log log = LogFactory.getLog(LiveRules.class);
    private static final String UNREADABLE = "unreadable";

    static final Finding NO_DATABASE = new Finding(
            Finding.Severity.ERROR,
            "authz.source.jdbc",
            "true",
            "This needs spring-jdbc and one DataSource. Add spring-boot-starter-jdbc and a driver; in a test slice, set it to false.");

    private final Settings.Source settings;
    private final Beans allowedBeans;
    private final Beans allBeans;
    private final UrlRules rules;
    private final ApplicationContext context;
    private volatile List<Feed> feeds = List.of();
    private volatile long swaps;

    LiveRules(Settings.Source settings, Beans beans, UrlRules rules, ApplicationContext context) {
        this.settings = settings;
        this.allBeans = beans;
        this.allowedBeans = new AllowedBeans(
                beans, settings.allowedBeans().stream().map(Located::text).collect(Collectors.toSet()));
        this.rules = rules;
        this.context = context;
    }

    public List<Feed> feeds() {
        return feeds;
    }

    @Override
    public void check(Faults faults) {
        if (!rules.awaitsSources()) {
            return;
        }
        settings.allowedBeans().stream()
                .filter(name -> allBeans.typeOf(name.text()) == null)
                .forEach(name -> faults.add("source.allowed-beans", name, allBeans.whyMissing(name.text())));
        if (settings.jdbc() && context.getBeanNamesForType(RuleStore.class).length == 0) {
            faults.addAll(List.of(NO_DATABASE));
        }
        List<Feed> all = sources().stream()
                .map(source -> new Feed(source, nameOf(source)))
                .toList();
        all.forEach(feed -> readFirst(feed, faults));
        feeds = all;
        rules.swap(load(null, null, faults));
    }

    private List<RuleSource> sources() {
        List<RuleSource> sources = new ArrayList<>();
        if (settings.file() != null) {
            sources.add(new FileSource(settings.file(), settings.pollInterval()));
        }
        sources.addAll(context.getBeanProvider(RuleSource.class).orderedStream().toList());
        return sources;
    }

    /** A lambda has no name of its own but its bean's. */
    private String nameOf(RuleSource source) {
        return context.getBeansOfType(RuleSource.class).entrySet().stream()
                .filter(bean ->
                        bean.getValue().equals(source) && source.getClass().isSynthetic())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseGet(source::getName);
    }

    private static void readFirst(Feed feed, Faults faults) {
        Faults own = new Faults();
        try {
            feed.inForce =
                    feed.source.read().map(document -> feed.read(document, own)).orElse(null);
            if (feed.inForce == null) {
                log.warn(feed.name + " has no version yet, so only the other rules apply until one is published.");
            }
        } catch (InvalidConfigurationException e) {
            own.addAll(e.getFindings());
        } catch (Exception e) {
            own.add(
                    feed.name,
                    "the rule source",
                    "It cannot be read: " + Text.failure(e)
                            + "\nMake it reachable, since the application does not start without its rules.");
        }
        faults.addAll(own.list());
    }

    /** All rules as they would be with one feed's content replaced. */
    private LoadedRules load(@Nullable Feed changed, Feed.@Nullable Content content, Faults faults) {
        List<RuleDraft> drafts = new ArrayList<>();
        StringJoiner version = new StringJoiner("+");
        for (Feed feed : feeds) {
            Feed.Content current = feed.equals(changed) ? content : feed.inForce;
            drafts.addAll(current == null ? List.of() : current.drafts());
            version.add(current == null ? "none" : current.document().getVersion());
        }
        return rules.prepare(drafts, allowedBeans, version.toString(), faults);
    }

    /** Throws {@link InvalidConfigurationException} if this document would be refused from this source. */
    void rehearse(RuleSource source, RuleDocument document) {
        Feed feed = feeds.stream()
                .filter(known -> known.source.equals(source))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException(
                                "Rules can be published only while URL rules are in force, and once all beans exist. To publish at start-up, use an ApplicationRunner."));
        Faults faults = new Faults();
        load(feed, feed.read(document, faults), faults);
        faults.throwIfAny();
    }

    /** Reads a source once. Whatever goes wrong, the rules in force stay. */
    void poll(Feed feed) {
        RuleDocument document = null;
        try {
            document = feed.fetch().orElse(null);
            Feed.Content inForce = feed.inForce;
            if (document == null && inForce != null) {
                fault(feed, "empty", "The source has no document any more.");
            } else if (document == null || (inForce != null && document.equals(inForce.document()))) {
                recovered(feed);
            } else if (!document.equals(feed.refused) || feed.refusedAtSwap != swaps) {
                // A change in another source may have removed the cause of a refusal, so it is then tried again.
                feed.refusedAtSwap = swaps;
                apply(feed, document);
                recovered(feed);
            }
        } catch (InvalidConfigurationException e) {
            String report = String.valueOf(e.getMessage());
            fault(feed, report, report);
            feed.refused = document;
        } catch (Throwable e) {
            // An Error too, which would otherwise end the polling for good.
            if (!Thread.currentThread().isInterrupted()) {
                fault(feed, UNREADABLE, "It cannot be read: " + Text.failure(e));
            }
        }
    }

    /** A source that hangs throws nothing, yet its node misses revocations just as if it were down. */
    void reportReadsOlderThan(Instant limit) {
        for (Feed feed : feeds) {
            Instant since = feed.readingSince;
            if (since != null && since.isBefore(limit)) {
                fault(feed, UNREADABLE, "It has not answered since " + since.truncatedTo(ChronoUnit.SECONDS) + ".");
            }
        }
    }

    private synchronized void apply(Feed feed, RuleDocument document) {
        Faults faults = new Faults();
        Feed.Content content = feed.read(document, faults);
        LoadedRules loaded = load(feed, content, faults);
        faults.throwIfAny();
        LoadedRules before = rules.current();
        RulesChangedEvent change = RuleDiff.between(before.rules(), loaded.rules());
        rules.swap(loaded);
        feed.inForce = content;
        swaps = swaps + 1;
        log.info(RuleDiff.describe(change));
        rules.report(before.findings());
        try {
            context.publishEvent(change);
        } catch (RuntimeException e) {
            log.warn("A listener for RulesChangedEvent failed, and the new rules stand: " + Text.failure(e));
        }
    }

    /** An outage words itself anew at each attempt, so it is the kind of fault that is logged once. */
    private static void fault(Feed feed, String kind, String message) {
        feed.refused = null;
        if (!kind.equals(feed.loggedKind)) {
            feed.loggedKind = kind;
            feed.fault = new Feed.Fault(message, Instant.now().truncatedTo(ChronoUnit.SECONDS));
            log.error("The last good rules stay in force, because of " + feed.name + ". " + message);
        }
    }

    private static void recovered(Feed feed) {
        if (feed.fault != null) {
            log.info(feed.name + " is sound again.");
        }
        feed.fault = null;
        feed.loggedKind = null;
        feed.refused = null;
    }
}
