package dev.authz.boot.test;

import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.identity.Authentication;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import java.util.List;
import java.util.StringJoiner;
import org.springframework.context.ApplicationContext;

/**
 * Asserts what the application's URL rules answer, with no server and no handler. Each row is checked as it is given.
 *
 * <pre>{@code
 * AccessTable.of(context, Authentication.anonymous(), Authentication.of("zhangsan", "r1"))
 *         .expect("GET /r/r1", DENIED, GRANTED)
 *         .expect("GET /public", GRANTED, GRANTED);
 * }</pre>
 */
public final class AccessTable {
    /** What a caller is expected to get. */
    public enum Outcome {
        GRANTED,
        DENIED
    }

    private final RequestSimulator simulator;
    private final List<Authentication> callers;
    private final String remoteAddress;

    private AccessTable(RequestSimulator simulator, List<Authentication> callers, String remoteAddress) {
        this.simulator = simulator;
        this.callers = callers;
        this.remoteAddress = remoteAddress;
    }

    /** Starts a table with a column for each caller, against the rules of a test's application context. */
    public static AccessTable of(ApplicationContext context, Authentication... callers) {
        RequestSimulator simulator =
                context.getBeanProvider(RequestSimulator.class).getIfAvailable();
        if (simulator == null) {
            throw new IllegalStateException(
                    "This context has no URL rules. Use @WebMvcTest, or @SpringBootTest with a webEnvironment other than NONE.");
        }
        if (callers.length == 0) {
            throw new IllegalArgumentException("A table needs at least one caller");
        }
        return new AccessTable(simulator, List.of(callers), "127.0.0.1");
    }

    /** This table for requests from another IP address than 127.0.0.1. */
    public AccessTable from(String remoteAddress) {
        return new AccessTable(simulator, callers, remoteAddress);
    }

    /**
     * Asserts one row.
     *
     * @param request a method and a path after the context path, such as {@code GET /orders?page=2}
     * @param outcomes one for each caller, in their order
     * @throws AssertionError with the explanation of each decision that differs
     */
    public AccessTable expect(String request, Outcome... outcomes) {
        String[] parts = request.strip().split("\\s+", 2);
        if (parts.length != 2 || !parts[1].startsWith("/")) {
            throw new IllegalArgumentException(
                    "Write a method and a path, such as \"GET /orders\", and not \"" + request + "\"");
        }
        String nearest =
                HttpMethods.bit(parts[0]) == HttpMethods.OTHER ? Spelling.didYouMean(parts[0], HttpMethods.NAMES) : "";
        if (!nearest.isEmpty()) {
            throw new IllegalArgumentException("There is no HTTP method " + parts[0] + "." + nearest);
        }
        if (outcomes.length != callers.size()) {
            throw new IllegalArgumentException(request + " has " + Text.count(outcomes.length, "outcome") + " for "
                    + Text.count(callers.size(), "caller"));
        }
        StringJoiner wrong = new StringJoiner("\n");
        for (int i = 0; i < outcomes.length; i++) {
            Decision decision = simulator.decide(parts[0], parts[1], callers.get(i), remoteAddress);
            if (decision.isGranted() != (outcomes[i] == Outcome.GRANTED)) {
                wrong.add("Expected " + outcomes[i] + ", but got " + decision.explain());
            }
        }
        if (wrong.length() > 0) {
            throw new AssertionError(wrong.toString());
        }
        return this;
    }
}
