package dev.authz.core;

import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** Shortens every property when asked to, because mutation testing repeats them for each class that it mutates. */
public final class FewerTries implements AroundPropertyHook {
    private static final int DIVISOR = Integer.getInteger("authz.test.tries-divisor", 1);

    @Override
    public PropagationMode propagateTo() {
        return PropagationMode.ALL_DESCENDANTS;
    }

    @Override
    public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property)
            throws Throwable {
        context.attributes().tries().ifPresent(tries -> context.attributes().setTries(Math.max(1, tries / DIVISOR)));
        return property.execute();
    }
}
