package dev.authz.boot.engine.internal;

import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Runs every step, so that one report lists all faults, and stops start-up if there are any. */
record StartupCheck(Settings settings, ObjectProvider<StartupStep> steps) implements SmartInitializingSingleton {

    @Override
    public void afterSingletonsInstantiated() {
        Faults faults = new Faults();
        faults.addAll(settings.faults());
        steps.orderedStream().forEach(step -> step.check(faults));
        faults.throwIfAny();
        steps.orderedStream().forEach(StartupStep::passed);
    }
}
