package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.boot.route.internal.Routes;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.policy.internal.Policy;
import java.util.List;

/** Refuses to start where Spring MVC would serve one handler under spellings that cannot all be decided. */
record MatchingAgreement(Settings settings, Routes routes) implements StartupStep, PolicyCheck {
    @Override
    public void check(Faults faults) {
        if (settings.web().enabled() && !settings.observing()) {
            faults.addAll(routes.matching().unsupported());
        }
    }

    /** While observing, they are what stands in the way of the switch. */
    @Override
    public List<Finding> check(Policy policy) {
        return settings.observing() ? routes.matching().unsupported() : List.of();
    }
}
