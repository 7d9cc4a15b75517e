package dev.authz.boot.unpublished.internal;

import java.lang.reflect.Constructor;
import java.lang.reflect.Proxy;
import java.util.stream.IntStream;

/** Helps the proofs to build their specimens. */
final class Specimens {
    private Specimens() {}

    /** Calls a public constructor of a class that only one of the two Boot lines has. */
    static Object create(String type, Object... arguments) throws ReflectiveOperationException {
        for (Constructor<?> constructor : Class.forName(type).getConstructors()) {
            Class<?>[] wanted = constructor.getParameterTypes();
            if (wanted.length == arguments.length
                    && IntStream.range(0, wanted.length).allMatch(i -> wanted[i].isInstance(arguments[i]))) {
                return constructor.newInstance(arguments);
            }
        }
        throw new NoSuchMethodException("A constructor of " + type);
    }

    /** An implementation whose every method runs the action and returns null. */
    static <T> T stub(Class<T> type, Runnable action) {
        return type.cast(
                Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    action.run();
                    return null;
                }));
    }
}
