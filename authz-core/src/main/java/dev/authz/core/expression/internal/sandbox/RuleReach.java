package dev.authz.core.expression.internal.sandbox;

import dev.authz.core.text.internal.PackageRoots;
import java.util.List;
import java.util.function.Predicate;

/** What one evaluation of a rule has been given, which settles whose methods it may call. */
public interface RuleReach {
    /** The beans that it has named so far. */
    List<Object> beans();

    /** The caller's principal. Asking identifies the caller. */
    Object principal();

    List<String> applicationPackages();

    default boolean permits(Object target, AllowList allowed) {
        return allowed.always()
                || (allowed.onBean() && isBean(target))
                || (allowed.onData() && isApplications(target.getClass()))
                || (allowed.onPrincipal() && isSame(principal(), target));
    }

    private boolean isBean(Object target) {
        for (Object bean : beans()) {
            if (isSame(bean, target)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the type has the same author as the application, a named bean or the principal. */
    private boolean isApplications(Class<?> type) {
        Predicate<String> covers = name -> AllowList.homesOf(type).anyMatch(home -> PackageRoots.covers(name, home));
        Predicate<Object> related = known ->
                AllowList.homesOf(known.getClass()).map(Class::getPackageName).anyMatch(covers);
        return applicationPackages().stream().anyMatch(covers)
                || beans().stream().anyMatch(related)
                || related.test(principal());
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(Object one, Object other) {
        return one == other;
    }
}
