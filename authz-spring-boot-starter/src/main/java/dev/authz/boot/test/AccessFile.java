package dev.authz.boot.test;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.test.internal.AccessLine;
import dev.authz.boot.test.internal.AccessText;
import dev.authz.boot.test.internal.EndpointAccess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.springframework.context.ApplicationContext;

/**
 * Keeps who can reach each endpoint in a committed file, so that a change of access shows in code review.
 *
 * <pre>{@code
 * AccessFile.verify(context);
 * }</pre>
 *
 * <p>To write the file, or to accept a change, run the test with the system property {@code access.accept} or the environment
 * variable {@code ACCESS_ACCEPT} set to true.
 */
public final class AccessFile {
    private AccessFile() {}

    /** Verifies {@code access.txt} in the working directory, which under Maven and Gradle is the module's. */
    public static void verify(ApplicationContext context) {
        verify(context, Path.of("access.txt"));
    }

    /**
     * Compares the file with the application.
     *
     * @throws AssertionError with who gains and who loses, if they differ
     */
    public static void verify(ApplicationContext context, Path file) {
        if (context.getBeanNamesForType(PolicyInForce.class).length == 0) {
            throw new IllegalStateException(
                    "This context has no endpoints. Use @SpringBootTest with a webEnvironment other than NONE.");
        }
        List<AccessLine> now = new EndpointAccess(context).lines();
        boolean accepted = Boolean.getBoolean("access.accept") || Boolean.parseBoolean(System.getenv("ACCESS_ACCEPT"));
        String remedy = "run this test with -Daccess.accept=true or ACCESS_ACCEPT=true, and commit " + file + ".";
        try {
            if (accepted) {
                Files.createDirectories(file.toAbsolutePath().getParent());
                Files.writeString(file, AccessText.write(now));
            } else if (!Files.exists(file)) {
                throw new AssertionError("There is no " + file.toAbsolutePath() + ". To write it, " + remedy);
            } else {
                String changes = AccessText.changes(AccessText.read(Files.readAllBytes(file)), now);
                if (!changes.isEmpty()) {
                    throw new AssertionError(
                            "Access differs from " + file + ".\n" + changes + "\n\nIf that is meant, " + remedy);
                }
            }
        } catch (IllegalArgumentException e) {
            throw new AssertionError(
                    file + " cannot be read: " + e.getMessage() + "\nRestore it; or to write it afresh, " + remedy, e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
