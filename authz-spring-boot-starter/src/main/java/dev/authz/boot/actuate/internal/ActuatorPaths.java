package dev.authz.boot.actuate.internal;

import dev.authz.boot.policy.internal.ShorthandKey;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.route.internal.RoutedRequest;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.Shorthand;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.web.WebInvocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.actuate.endpoint.EndpointsSupplier;
import org.springframework.boot.actuate.endpoint.ExposableEndpoint;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoint;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.Resource;

/** The key {@code actuator}: the paths of exposed endpoints, on the port that serves them. */
record ActuatorPaths(ApplicationContext context, ActuatorRoutes actuator) implements ShorthandKey {
    private static final Log log = LogFactory.getLog(ActuatorPaths.class);
    private static final String ALL = "*";
    private static final Pattern DESCRIBED =
            Pattern.compile("\"management\\.endpoint\\.([\\w-]+)\\.(access|enabled)\"");

    @Override
    public String key() {
        return "actuator";
    }

    @Override
    public Shorthand expand(Shorthand written, boolean off, Faults faults) {
        Map<String, String> exposed = exposed();
        Set<String> paths = new LinkedHashSet<>();
        for (Located id : written.names()) {
            String path = exposed.get(plain(id.text()));
            if (id.text().equals(ALL)) {
                paths.addAll(linksPage());
                paths.addAll(exposed.values());
            } else if (path != null) {
                paths.add(path);
            } else {
                checkUnexposed(id, exposed.keySet(), off, faults);
            }
        }
        MvcRoutes routes = actuator.routes();
        boolean ownPort = actuator.hasOwnPort();
        List<Route> application = new ArrayList<>();
        if (ownPort) {
            application.addAll(routes.endpoints());
            application.addAll(routes.otherServlets());
        }
        List<Shorthand.Part> parts = new ArrayList<>();
        List<UrlPattern> beneath = new ArrayList<>();
        for (String path : paths) {
            UrlPattern pattern = PatternParser.parseMapping(path);
            // A path mapping may put another endpoint beneath this one.
            List<UrlPattern> nested = exposed.values().stream()
                    .filter(other -> !paths.contains(other) && pattern.matches(other))
                    .map(PatternParser::parseMapping)
                    .toList();
            beneath.addAll(nested);
            List<Shorthand.Rival> rivals = new ArrayList<>();
            nested.forEach(other -> rivals.add(new Shorthand.Rival(other, HttpMethods.ALL, true)));
            application.stream()
                    .filter(route -> EndpointCoverage.mayOverlap(pattern, route.pattern()))
                    .forEach(route -> rivals.add(new Shorthand.Rival(route.pattern(), route.methodBits(), false)));
            parts.add(new Shorthand.Part(pattern, HttpMethods.ALL, rivals));
        }
        OnRoutes condition = new IsNamedEndpoint(routes, ownPort, Set.copyOf(application), beneath);
        return written.standingFor(parts, ownPort || !beneath.isEmpty() ? condition : null);
    }

    /** The path pattern of each exposed endpoint, by its id. */
    private Map<String, String> exposed() {
        Map<String, String> patterns = new TreeMap<>();
        if (actuator.isServed()) {
            for (EndpointsSupplier<?> supplier :
                    context.getBeansOfType(EndpointsSupplier.class).values()) {
                for (ExposableEndpoint<?> endpoint : supplier.getEndpoints()) {
                    if (endpoint instanceof PathMappedEndpoint mapped) {
                        String pattern = actuator.basePath() + "/" + mapped.getRootPath() + "/**";
                        patterns.put(plain(endpoint.getEndpointId().toString()), pattern.replaceAll("/+", "/"));
                    }
                }
            }
        }
        return patterns;
    }

    /** At the root of the application's own port there is no links page. */
    private List<String> linksPage() {
        String base = actuator.basePath();
        if (!actuator.isServed()
                || (!actuator.hasOwnPort() && base.equals(actuator.routes().servletPath()))) {
            return List.of();
        }
        return base.isEmpty() ? List.of("/") : List.of(base, base + "/");
    }

    private static String plain(String id) {
        return id.replaceAll("[-.]", "").toLowerCase(Locale.ROOT);
    }

    /**
     * Tells a misspelt id from an endpoint that is merely not exposed. Such an endpoint may have no bean, so the
     * configuration metadata on the class path is searched too.
     */
    private void checkUnexposed(Located id, Set<String> exposed, boolean off, Faults faults) {
        Set<String> known = new TreeSet<>(exposed);
        known.add(AuthzEndpoint.ID);
        for (String bean : context.getBeanNamesForAnnotation(Endpoint.class)) {
            known.add(plain(Objects.requireNonNull(context.findAnnotationOnBean(bean, Endpoint.class))
                    .id()));
        }
        try {
            for (Resource metadata : context.getResources("classpath*:META-INF/spring-configuration-metadata.json")) {
                String json = metadata.getContentAsString(StandardCharsets.UTF_8);
                DESCRIBED.matcher(json).results().forEach(found -> known.add(plain(found.group(1))));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // A test slice has none of the application's own endpoints.
        if (!known.contains(plain(id.text())) && actuator.isServed()) {
            String nearest = Spelling.didYouMean(id.text(), known);
            if (off && nearest.isEmpty()) {
                // The same profile or property may have turned the endpoint off.
                log.warn("The rule at " + id.place() + " is off, and names the endpoint " + id.text()
                        + ", which must exist once it is on.");
                return;
            }
            String remedy = nearest.isEmpty() ? " Name one such as health, or \"*\" for all." : nearest;
            faults.add(key(), id, "There is no endpoint of this id." + remedy);
        }
    }

    /** Leaves out the endpoints that are mapped beneath the named ones, and the same paths on the application's own port. */
    private record IsNamedEndpoint(MvcRoutes routes, boolean ownPort, Set<Route> applications, List<UrlPattern> beneath)
            implements OnRoutes {
        @Override
        public int partFor(WebInvocation invocation, int matching, Truth foreseen) {
            RoutedRequest request = (RoutedRequest) invocation;
            return foreseen != Truth.FALSE && (!ownPort || isOnManagementPort(request, foreseen)) ? matching : NONE;
        }

        private boolean isOnManagementPort(RoutedRequest request, Truth foreseen) {
            return request.isImagined() ? foreseen == Truth.TRUE : !routes.isOwn(request.readable());
        }

        @Override
        public boolean holdsFor(Route route) {
            String path = route.pattern().text();
            return !applications.contains(route) && beneath.stream().noneMatch(other -> other.matches(path));
        }
    }
}
