package dev.authz.boot.reach.internal;

import dev.authz.core.text.internal.Supertypes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * An object that a call may be made on: a bean, or any instance of a class that the application's code makes.
 *
 * @param roots its class, and then any interfaces that its proxy adds
 * @param bean the bean itself, if it has been made
 * @param isBean false where nothing shows that a proxy stands before it
 */
record Target(List<Class<?>> roots, @Nullable Object bean, boolean isBean) {
    static final String REPOSITORY = "org.springframework.data.repository.Repository";

    Class<?> type() {
        return roots.get(0);
    }

    boolean isRepository() {
        return roots.stream().skip(1).anyMatch(root -> Supertypes.include(root, REPOSITORY));
    }

    /** What a repository stores. */
    Optional<Class<?>> entity() {
        return roots.stream()
                .skip(1)
                .filter(root -> Supertypes.include(root, REPOSITORY))
                .findFirst()
                .map(root -> ResolvableType.forClass(root)
                        .as(ClassUtils.resolveClassName(REPOSITORY, root.getClassLoader()))
                        .getGeneric(0)
                        .resolve());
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
