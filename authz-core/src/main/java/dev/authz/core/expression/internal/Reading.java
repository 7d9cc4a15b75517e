package dev.authz.core.expression.internal;

import dev.authz.core.identity.Authentication;
import java.util.List;
import java.util.function.Predicate;

/** Gives each part of an expression a value, from the leaves up. */
public interface Reading<T> {
    T constant(boolean value);

    /** A test of nothing but how the caller signed in. */
    T signIn(Predicate<Authentication> test);

    T holdsAny(List<String> authorities);

    /** A test that the client's address starts with so many bits of a network's. */
    T fromAddress(String text, byte[] network, int bits);

    /**
     * A part that only SpEL can evaluate.
     *
     * @param structure tells apart the parts whose texts are equal though they differ, as 1 and 1L do
     * @param strict whether it fails, in place of being false, for values that cannot be compared
     */
    T unknown(String text, String structure, boolean strict);

    T and(T left, T right);

    T or(T left, T right);

    T not(T inner);
}
