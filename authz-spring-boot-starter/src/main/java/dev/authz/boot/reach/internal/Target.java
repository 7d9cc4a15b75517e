package dev.authz.boot.reach.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object that a call may be made on: a bean, or any instance of a class that the application's code makes.
 *
 * @param roots its class, and then any interfaces that its proxy adds
 * @param bean the bean itself, if it has been made
 * @param isBean false where nothing shows that a proxy stands before it
 */
record Target(List<Class<?>> roots, @Nullable Object bean, boolean isBean) {
    Class<?> type() {
        return roots.get(0);
    }

    // A bean's own equals is not ours to run.
    @Override
    public boolean equals(Object other) {
        return other instanceof Target target && roots.equals(target.roots);
    }

    @Override
    public int hashCode() {
        return roots.hashCode();
    }
}
