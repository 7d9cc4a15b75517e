package dev.authz.boot.actuate.internal;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.boot.policy.internal.ObservedMode;
import dev.authz.boot.source.internal.Candidate;
import java.util.Map;
import java.util.Objects;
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

    private final PolicyOverview overview;
    private final AccessMatrix matrix;
    private final RequestExplainer explainer;
    private final ImaginedCallers callers;
    private final Candidate candidate;

    AuthzEndpoint(
            PolicyOverview overview,
            AccessMatrix matrix,
            RequestExplainer explainer,
            ImaginedCallers callers,
            Candidate candidate) {
        this.candidate = candidate;
        this.overview = overview;
        this.matrix = matrix;
        this.explainer = explainer;
        this.callers = callers;
    }

    @ReadOperation
    public Map<String, Object> overview() {
        Map<String, Object> all = overview.describe();
        all.put("observing", overview.rules().mode() instanceof ObservedMode);
        all.put("candidate", candidate.name().orElse(null));
        return all;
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
            case "matrix" -> json(matrix.describe(), WebEndpointResponse.STATUS_OK);
            case "import" ->
                overview.rules()
                        .mode()
                        .toImport()
                        .map(theirs -> imported(theirs.document(), format))
                        .orElseGet(() -> json(
                                Map.of(
                                        "error",
                                        "There is nothing to import. It takes Spring Security's rules, in an application that has none of authz yet"),
                                WebEndpointResponse.STATUS_NOT_FOUND));
            case "compare" ->
                candidate.name().isPresent()
                        ? json(new CandidateReport(candidate).describe(), WebEndpointResponse.STATUS_OK)
                        : json(
                                Map.of("error", "There is no candidate. Name a rule document in authz.candidate.file"),
                                WebEndpointResponse.STATUS_NOT_FOUND);
            case "explain" ->
                path == null || !path.startsWith("/")
                        ? json(
                                Map.of(
                                        "error",
                                        "Give a path that starts with a slash, as in explain?method=GET&path=/r/r1&authorities=r1"),
                                WebEndpointResponse.STATUS_BAD_REQUEST)
                        : json(
                                explainer.run(
                                        Objects.requireNonNullElse(method, "GET"),
                                        path,
                                        callers.imagine(user, authorities, authority),
                                        Objects.requireNonNullElse(ip, "127.0.0.1"),
                                        Boolean.TRUE.equals(compare)),
                                WebEndpointResponse.STATUS_OK);
            default ->
                json(
                        Map.of("error", "The views are console, matrix, explain, compare and import"),
                        WebEndpointResponse.STATUS_NOT_FOUND);
        };
    }

    private static WebEndpointResponse<Object> imported(ImportedRules.Import rules, @Nullable ImportFormat format) {
        return format == ImportFormat.YAML
                ? new WebEndpointResponse<>(rules.document(), MimeType.valueOf("application/yaml;charset=UTF-8"))
                : json(
                        Json.object("document", rules.document(), "untranslated", rules.untranslated()),
                        WebEndpointResponse.STATUS_OK);
    }

    private static WebEndpointResponse<Object> json(Object body, int status) {
        return new WebEndpointResponse<>(body, status, MimeTypeUtils.APPLICATION_JSON);
    }
}
