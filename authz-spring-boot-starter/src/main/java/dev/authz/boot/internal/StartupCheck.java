package dev.authz.boot.internal;

import dev.authz.boot.internal.settings.Settings;
import dev.authz.core.internal.Faults;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Runs every step, so that one report lists all faults, and stops start-up if there are any. */
final class StartupCheck implements SmartInitializingSingleton {
    private final Settings settings;
    private final ObjectProvider<StartupStep> steps;

    StartupCheck(Settings settings, ObjectProvider<StartupStep> steps) {
        this.settings = settings;
        this.steps = steps;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Faults faults = new Faults();
        faults.addAll(settings.faults());
        steps.orderedStream().forEach(step -> step.check(faults));
        faults.throwIfAny();
        steps.orderedStream().forEach(StartupStep::passed);
    }
}
