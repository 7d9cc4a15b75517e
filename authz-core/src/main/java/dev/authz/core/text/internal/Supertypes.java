package dev.authz.core.text.internal;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Recognises types by name, so that the libraries which declare them need not be on the class path. */
public final class Supertypes {
    private static final ClassValue<Set<String>> NAMES = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            Set<String> names = new HashSet<>(List.of(type.getName(), Object.class.getName()));
            Stream.ofNullable(type.getSuperclass()).map(this::get).forEach(names::addAll);
            Arrays.stream(type.getInterfaces()).map(this::get).forEach(names::addAll);
            return Set.copyOf(names);
        }
    };

    private Supertypes() {}

    /** The names of a type and of all that it extends or implements. */
    public static Set<String> namesOf(Class<?> type) {
        return NAMES.get(type);
    }

    public static boolean include(Class<?> type, String name) {
        return namesOf(type).contains(name);
    }
}
