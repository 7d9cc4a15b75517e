package dev.authz.boot.source.internal;

import dev.authz.boot.policy.internal.ListedMode;
import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.settings.internal.SettingsReader;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.text.internal.Supertypes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.event.SmartApplicationListener;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.stereotype.Component;

/**
 * Applies changed rules when Spring Cloud refreshes the settings, and warns that any other change needs a restart. The
 * event is recognised by name, since Spring Cloud is no dependency.
 */
@Component("authzSettingsRefresh")
public final class SettingsRefresh implements SmartApplicationListener {
    private static final Log log = LogFactory.getLog(SettingsRefresh.class);
    private static final String RULES = "rules";
    private static final Pattern JUDGED_OR_HARMLESS = Pattern.compile(
            "authz\\.(users|strategy|allow-if-.*|reject-public-invocations|role-.*|lint|publish-.*|explain-.*|candidate\\.file|source\\.poll-interval)");

    private final Settings running;
    private final ConfigurableEnvironment environment;
    private final ObjectProvider<PolicyInForce> rules;
    private final ObjectProvider<LiveRules> live;
    private @Nullable String applied;

    SettingsRefresh(
            Settings running,
            ConfigurableEnvironment environment,
            ObjectProvider<PolicyInForce> rules,
            ObjectProvider<LiveRules> live) {
        this.running = running;
        this.environment = environment;
        this.rules = rules;
        this.live = live;
        this.applied = running.fingerprints().get(RULES);
    }

    @Override
    public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
        return Supertypes.include(type, "org.springframework.cloud.context.environment.EnvironmentChangeEvent");
    }

    @Override
    public synchronized void onApplicationEvent(ApplicationEvent event) {
        Settings now = SettingsReader.read(environment);
        Map<String, String> before = running.fingerprints();
        Map<String, String> after = now.fingerprints();
        List<String> changed = Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .sorted()
                .filter(key -> !key.equals(RULES) && !Objects.equals(before.get(key), after.get(key)))
                .map(key -> "authz." + key)
                .toList();
        if (!changed.isEmpty()) {
            log.warn("These settings have changed, and need a restart to take effect: " + String.join(", ", changed));
        }
        PolicyInForce inForce = rules.getIfAvailable();
        if (inForce == null || !(inForce.mode() instanceof ListedMode mode) || !inForce.isLoaded()) {
            return;
        }
        String written = after.get(RULES);
        boolean same = Objects.equals(written, applied);
        Faults faults = new Faults();
        faults.addAll(now.faults());
        if (!same && now.rules().isEmpty() && faults.count() == 0) {
            String message =
                    "The rules are gone, which is taken for an accident. Put them back, or restart to run without them.";
            faults.add("authz.rules", "a refresh", message);
        }
        Consumer<Policy> check = policy -> {
            if (mayGainUntilRestart(now, changed, policy, mode.factory())) {
                String message = "They have changed together with " + String.join(", ", changed)
                        + ", which needs a restart. Until then they could let in somebody whom they are meant to keep out. Restart to apply both.";
                faults.add("authz.rules", "a refresh", message);
            }
        };
        if (live.getObject().refresh(same ? null : now.rules(), faults, check)) {
            applied = written;
        }
    }

    /**
     * Rules that were changed together with other settings may grant more under the old settings, which hold until a
     * restart. Such rules are applied only if they let in nobody new.
     */
    private boolean mayGainUntilRestart(Settings now, List<String> changed, Policy policy, PolicyFactory factory) {
        PolicyInForce inForce = rules.getObject();
        boolean sameRoles = now.roles().equals(running.roles());
        Engine meant = policy.engine()
                .with(now.voting(), sameRoles ? policy.engine().environment().hierarchy() : now.hierarchy());
        boolean risky = !changed.stream().allMatch(JUDGED_OR_HARMLESS.asMatchPredicate())
                || !holdingsOf(now).containsAll(holdingsOf(running))
                || (!(sameRoles && now.voting().equals(running.voting()))
                        && mayGain(inForce.compare(factory.under(meant, policy), policy)));
        return risky && mayGain(inForce.compare(inForce.current(), policy));
    }

    private static Set<List<Object>> holdingsOf(Settings settings) {
        return settings.users().stream()
                .map(user ->
                        List.<Object>of(user.name().text(), Set.copyOf(user.authorities()), Set.copyOf(user.roles())))
                .collect(Collectors.toSet());
    }

    private static boolean mayGain(Comparison comparison) {
        return comparison.verdict() != Comparison.Verdict.EQUIVALENT
                && comparison.verdict() != Comparison.Verdict.NARROWER;
    }
}
