package dev.authz.boot.unpublished.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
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

    private Proof(Finding.Severity severity, String library, Class<?> member, String part, String loss, Trial trial) {
        this.failure = SingletonSupplier.of(() -> {
            try {
                trial.run();
                return Optional.empty();
            } catch (Exception | LinkageError broken) {
                String version = Objects.toString(member.getPackage().getImplementationVersion(), "(version unknown)");
                Finding finding = new Finding(
                        severity,
                        library + " " + version,
                        part,
                        "authz relies on this unpublished part of the library, and it has changed: " + broken + "\n"
                                + loss + " Use the version that Spring Boot 3.5 or 4.2 manages, or a newer authz.");
                if (severity == Finding.Severity.WARNING) {
                    log.warn(finding.toString());
                }
                return Optional.of(finding);
            }
        });
    }

    /** For a reading without which access could widen. The member is any public class of the library, and gives its version. */
    static Proof orRefuse(String library, Class<?> member, String part, String danger, Trial trial) {
        return new Proof(Finding.Severity.ERROR, library, member, part, danger, trial);
    }

    /** For a reading that authz can do without. A failure is logged once. */
    static Proof orWarn(String library, Class<?> member, String part, String loss, Trial trial) {
        return new Proof(Finding.Severity.WARNING, library, member, part, loss, trial);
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
}
