package dev.authz.boot.actuate.internal;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.boot.source.internal.LiveRules;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.lang.Nullable;
import org.springframework.util.MimeType;
import org.springframework.util.MimeTypeUtils;

/** The read-only actuator endpoint {@code authz}. */
@WebEndpoint(id = AuthzEndpoint.ID)
public class AuthzEndpoint {
    static final String ID = "authz";

    private final RequestSimulator simulator;
    private final LiveRules live;
    private final Candidate candidate;
    private final ImaginedCallers callers;
    private final Supplier<AccessMatrix> matrix;

    AuthzEndpoint(
            RequestSimulator simulator,
            LiveRules live,
            Candidate candidate,
            ImaginedCallers callers,
            Supplier<AccessMatrix> matrix) {
        this.simulator = simulator;
        this.live = live;
        this.candidate = candidate;
        this.callers = callers;
        this.matrix = matrix;
    }

    @ReadOperation
    public Map<String, Object> overview() {
        return new PolicyOverview(simulator.rules(), live, candidate).describe();
    }

    /** One operation serves all views, since Actuator tells operations apart only by their number of selectors. */
    @ReadOperation(produces = {"application/json", "text/html", "application/yaml"})
    @SuppressWarnings("deprecation") // Boot 3 takes only Spring's own Nullable to mean an optional parameter.
    public WebEndpointResponse<Object> view(
            @Selector String view,
            @Nullable String method,
            @Nullable String path,
            @Nullable String authorities,
            @Nullable String authority,
            @Nullable String user,
            @Nullable String ip,
            @Nullable Boolean compare,
            @Nullable ImportFormat format) {
        return switch (view) {
            case "console" ->
                new WebEndpointResponse<>(ConsolePage.render(), MimeType.valueOf("text/html;charset=UTF-8"));
            case "matrix" -> json(matrix.get().describe());
            case "import" -> imported(format);
            case "compare" ->
                candidate.name().isPresent()
                        ? json(new CandidateReport(candidate).describe())
                        : error(404, "There is no candidate. Name a rule document in authz.candidate.file");
            case "explain" -> {
                if (path == null || !path.startsWith("/")) {
                    yield error(
                            400,
                            "Give a path that starts with a slash, as in explain?method=GET&path=/r/r1&authorities=r1");
                }
                Authentication caller = callers.imagine(user, authorities, authority);
                Decision decision =
                        simulator.decide(method == null ? "GET" : method, path, caller, ip == null ? "127.0.0.1" : ip);
                yield json(new RequestExplainer(simulator).explain(decision, caller, Boolean.TRUE.equals(compare)));
            }
            default -> error(404, "The views are console, matrix, explain, compare and import");
        };
    }

    private WebEndpointResponse<Object> imported(@Nullable ImportFormat format) {
        ImportedRules.Import rules =
                simulator.rules().mode().toImport().map(ImportedRules::document).orElse(null);
        if (rules == null) {
            return error(
                    404,
                    "There is nothing to import. It takes Spring Security's rules, in an application that has none of authz yet");
        }
        return format == ImportFormat.YAML
                ? new WebEndpointResponse<>(rules.document(), MimeType.valueOf("application/yaml;charset=UTF-8"))
                : json(Json.object("document", rules.document(), "untranslated", rules.untranslated()));
    }

    private static WebEndpointResponse<Object> json(Object body) {
        return new WebEndpointResponse<>(body, MimeTypeUtils.APPLICATION_JSON);
    }

    private static WebEndpointResponse<Object> error(int status, String message) {
        return new WebEndpointResponse<>(Map.of("error", message), status, MimeTypeUtils.APPLICATION_JSON);
    }
}
