package dev.authz.boot.unpublished.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/**
 * Shows that a reading of a library's private parts still works. Its trial builds a specimen with the library's public API, and
 * expects to read what it put in. The trial runs once, when the reading is first needed.
 */
final class Proof {
    private static final Log log = LogFactory.getLog(Proof.class);

    interface Trial {
        void run() throws Exception;
    }

    private final Supplier<Optional<Finding>> failure;

    Proof(Finding.Severity severity, Library library, String part, String loss, Trial trial) {
        this.failure = SingletonSupplier.of(() -> {
            try {
                trial.run();
                return Optional.empty();
            } catch (Exception | LinkageError broken) {
                String message = "authz relies on this unpublished part of the library, and it has changed: " + broken
                        + "\n" + loss + " Use the version that Spring Boot 3.5 or 4.2 manages, or a newer authz.";
                Finding finding = new Finding(severity, library.withVersion(), part, message);
                if (severity == Finding.Severity.WARNING) {
                    log.warn(finding.toString());
                }
                return Optional.of(finding);
            }
        });
    }

    boolean holds() {
        return failure.get().isEmpty();
    }

    /** Throws the refusal that stops start-up, unless the proof holds. */
    void require() {
        failure.get().ifPresent(finding -> {
            throw new InvalidConfigurationException(List.of(finding));
        });
    }

    static void expect(String specimen, Object expected, @Nullable Object found) {
        if (!expected.equals(found)) {
            throw new IllegalStateException(specimen + " gave " + found + ", not " + expected);
        }
    }

    /** Builds a specimen by a public constructor of a class that only one of the two Boot lines has. */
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

    /** A specimen whose every method runs the action and returns null. */
    static <T> T stub(Class<T> type, Runnable action) {
        return type.cast(
                Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    action.run();
                    return null;
                }));
    }
}
