package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.ObservedMode;
import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.policy.internal.Policy;
import java.util.List;

/** Stops start-up where Spring MVC is set up to match paths more loosely than the rules do, so that a request could pass its rule by. */
record PathMatchingCheck(PolicyMode mode, MvcRoutes routes) implements StartupStep, PolicyCheck {
    @Override
    public void check(Faults faults) {
        if (mode.enforces()) {
            faults.addAll(routes.matching().unsupported());
        }
    }

    /** While observing, the same settings are only warnings, since they would stop start-up after the switch to authz. */
    @Override
    public List<Finding> check(Policy policy) {
        return mode instanceof ObservedMode ? routes.matching().unsupported() : List.of();
    }
}
