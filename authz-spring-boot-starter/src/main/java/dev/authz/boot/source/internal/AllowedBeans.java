package dev.authz.boot.source.internal;

import dev.authz.core.expression.internal.Beans;
import dev.authz.core.text.internal.Spelling;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The beans that rules from a source may call. Whoever edits those need not be a programmer of the application. */
record AllowedBeans(Beans all, Set<String> names) implements Beans {
    AllowedBeans and(Stream<String> more) {
        return new AllowedBeans(all, Stream.concat(names.stream(), more).collect(Collectors.toSet()));
    }

    @Override
    public @Nullable Class<?> typeOf(String name) {
        return names.contains(name) ? all.typeOf(name) : null;
    }

    @Override
    public Object get(String name) {
        if (!names.contains(name)) {
            throw new IllegalStateException(whyMissing(name));
        }
        return all.get(name);
    }

    @Override
    public String whyMissing(String name) {
        return "Rules from a source may call only the beans in authz.source.allowed-beans, and " + name
                + " is not among them." + Spelling.didYouMean(name, names);
    }

    @Override
    public List<String> applicationPackages() {
        return all.applicationPackages();
    }

    @Override
    public @Nullable Object existing(String name) {
        return names.contains(name) ? all.existing(name) : null;
    }
}
