package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.rule.internal.RuleDraft;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything under {@code authz.}. A faulty value reads as its default, so that the remaining checks can still run.
 *
 * @param fingerprints a hash of what was written for each key, which tells what a refresh has changed
 * @param faults what was wrong; the application does not start unless this is empty
 */
public record Settings(
        VotingSettings voting,
        Roles roles,
        List<RuleDraft> rules,
        boolean lintFails,
        boolean observing,
        Web web,
        boolean methodsEnabled,
        List<Account> users,
        Login login,
        boolean alwaysReauthenticate,
        boolean publishSuccess,
        boolean explainInResponses,
        Source source,
        @Nullable Located candidate,
        Map<String, String> fingerprints,
        List<Finding> faults) {

    /** The role prefix, which is null unless it was set, and the sound lines of the hierarchy. */
    public record Roles(@Nullable String prefix, List<String> lines) {
        public static final String DEFAULT_PREFIX = "ROLE_";
    }

    public RoleHierarchy hierarchy() {
        return RoleHierarchy.of(Objects.requireNonNullElse(roles.prefix(), Roles.DEFAULT_PREFIX), roles.lines());
    }

    public record Web(boolean enabled, boolean observeOncePerRequest, PathReader paths) {}

    public record Account(Located name, Located password, List<String> authorities, List<String> roles) {
        public List<String> held(RoleHierarchy hierarchy) {
            return Stream.concat(authorities.stream(), roles.stream().map(hierarchy::role))
                    .toList();
        }

        @Override
        public String toString() {
            return name.text();
        }
    }

    /** The built-in login; {@code pageChosen} is whether the application named the page itself. */
    public record Login(
            boolean basic,
            boolean form,
            String page,
            boolean pageChosen,
            @Nullable String successForwardUrl,
            String logoutUrl,
            Set<String> trustedOrigins) {}

    public record Source(@Nullable Located file, boolean jdbc, Duration pollInterval, List<Located> allowedBeans) {}
}
