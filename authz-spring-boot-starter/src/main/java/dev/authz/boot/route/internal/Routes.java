package dev.authz.boot.route.internal;

import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.support.WebApplicationContextUtils;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.ParameterizableViewController;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/** The application's Spring MVC mappings, functional routes, other servlets and static files. */
public final class Routes {
    private static final Log log = LogFactory.getLog(Routes.class);

    private static final String MVC = "dispatcherServlet";

    private final WebApplicationContext context;
    private final Supplier<PathMatching> matching =
            SingletonSupplier.of(() -> PathMatching.of(handlerMappings(), servletPath()));
    private final Supplier<Set<String>> otherServletNames = SingletonSupplier.of(() -> servlets().stream()
            .map(ServletRegistration::getName)
            .filter(name -> !name.equals(MVC))
            .collect(Collectors.toSet()));
    private final Supplier<List<Route>> endpoints = SingletonSupplier.of(this::findEndpoints);
    private final Supplier<List<UrlPattern>> functionalFiles = SingletonSupplier.of(this::findFunctionalFiles);
    private final Supplier<List<Class<?>>> advice = SingletonSupplier.of(this::findAdvice);
    private final Supplier<StaticFiles> staticFiles;

    public Routes(WebApplicationContext context) {
        this.context = context;
        this.staticFiles = SingletonSupplier.of(() -> new StaticFiles(context, handlerMappings(), servletPath()));
    }

    public List<Route> endpoints() {
        return endpoints.get();
    }

    public ConvertedVariables convertedBy(HandlerMethod handler, UrlPattern pattern) {
        return pattern.variables().isEmpty()
                ? new ConvertedVariables(Map.of(), Set.of())
                : ConvertedVariables.of(handler, pattern.variables(), advice.get());
    }

    /** Whether a functional route may serve a file for this path, and none is declared for its trailing slash. */
    public boolean mayBeFunctionalFile(String path) {
        return functionalFiles.get().stream().anyMatch(pattern -> pattern.matches(path))
                && endpoints().stream()
                        .noneMatch(route -> route.pattern().text().endsWith("/")
                                && route.pattern().matches(path));
    }

    private List<UrlPattern> findFunctionalFiles() {
        return handlerMappings().stream()
                .flatMap(mapping -> mapping instanceof RouterFunctionMapping functional
                        ? Stream.ofNullable(functional.getRouterFunction())
                        : Stream.empty())
                .flatMap(router -> FunctionalRoutes.filesOf(router).stream())
                .flatMap(found -> route(servletPath() + found.path(), List.of(), "functional route", null).stream())
                .map(Route::pattern)
                .toList();
    }

    private List<Class<?>> findAdvice() {
        return ControllerAdviceBean.findAnnotatedBeans(context).stream()
                .<Class<?>>flatMap(bean -> Stream.ofNullable(bean.getBeanType()))
                .toList();
    }

    public StaticFiles staticFiles() {
        return staticFiles.get();
    }

    public List<HandlerMapping> handlerMappings() {
        return context.getBeanProvider(HandlerMapping.class).orderedStream().toList();
    }

    /** The prefix under which Spring MVC is mapped, such as {@code /api}; empty at the root. */
    public String servletPath() {
        String mapping = servlets().stream()
                .filter(servlet -> servlet.getName().equals(MVC))
                .flatMap(servlet -> servlet.getMappings().stream())
                .filter(path -> path.equals("/") || path.endsWith("/*"))
                .findFirst()
                .orElse(context.getEnvironment().getProperty("spring.mvc.servlet.path", "/"));
        return mapping.replaceFirst("/\\*?$", "");
    }

    public PathMatching matching() {
        return matching.get();
    }

    public @Nullable ServletContext servletContext() {
        return context.getServletContext();
    }

    /** Empty where no servlet is mapped, and so no filter runs. */
    public Optional<ServletChoice> servletFor(String path) {
        Map<String, String> names = new HashMap<>();
        servlets().forEach(servlet -> servlet.getMappings().forEach(mapping -> names.put(mapping, servlet.getName())));
        if (names.isEmpty()) {
            names.put(servletPath().isEmpty() ? "/" : servletPath() + "/*", MVC);
        }
        return ServletChoice.among(names, path);
    }

    /** Whether it came to the application's own container, and not to that of a management port. */
    public boolean isOwn(HttpServletRequest request) {
        // A container may hand out several facades for one context.
        WebApplicationContext serving =
                WebApplicationContextUtils.getWebApplicationContext(request.getServletContext());
        return serving == null || !context.equals(serving.getParent());
    }

    boolean goesToMvc(HttpServletRequest request) {
        HttpServletMapping mapping =
                request.getAttribute(RequestDispatcher.INCLUDE_MAPPING) instanceof HttpServletMapping included
                        ? included
                        : request.getHttpServletMapping();
        return isOwn(request) && !otherServletNames.get().contains(mapping.getServletName());
    }

    public String contextPath() {
        ServletContext servletContext = context.getServletContext();
        return servletContext == null ? "" : servletContext.getContextPath();
    }

    /** Whether a real container runs the application. A test's mock one may have loaded only a slice of it. */
    public boolean areComplete() {
        return !servlets().isEmpty();
    }

    /** The paths of servlets other than Spring MVC's, about whose insides nothing is known. */
    public List<Route> otherServlets() {
        List<Route> routes = new ArrayList<>();
        for (ServletRegistration servlet : servlets()) {
            if (!servlet.getName().equals(MVC)) {
                for (String mapping : servlet.getMappings()) {
                    String pattern = mapping.equals("/")
                            ? "/**"
                            : mapping.startsWith("*.") ? "/**/" + mapping : mapping.replaceFirst("/\\*$", "/**");
                    route(pattern, List.of(), "servlet " + servlet.getName(), null)
                            .ifPresent(routes::add);
                }
            }
        }
        return routes;
    }

    private Collection<? extends ServletRegistration> servlets() {
        ServletContext servletContext = context.getServletContext();
        return servletContext == null
                ? List.of()
                : servletContext.getServletRegistrations().values();
    }

    /** The names of the handler mappings whose paths are not among the endpoints. */
    public List<String> unlisted() {
        return delegates(handlerMappings().stream())
                .filter(mapping -> !(mapping instanceof RequestMappingInfoHandlerMapping
                        || mapping instanceof RouterFunctionMapping
                        || mapping instanceof AbstractUrlHandlerMapping))
                .map(mapping -> ClassUtils.getShortName(mapping.getClass()))
                .toList();
    }

    /** Spring Data REST keeps its mappings inside one that hands requests on. */
    static Stream<HandlerMapping> delegates(Stream<?> mappings) {
        return mappings.flatMap(mapping -> mapping instanceof Iterable<?> several
                ? delegates(StreamSupport.stream(several.spliterator(), false))
                : mapping instanceof HandlerMapping one ? Stream.of(one) : Stream.empty());
    }

    private List<Route> findEndpoints() {
        List<Route> routes = new ArrayList<>();
        String prefix = servletPath();
        Supplier<Map<String, Class<?>>> repositories = SingletonSupplier.of(() -> RepositoryRoutes.exported(context));
        for (HandlerMapping mapping : delegates(handlerMappings().stream()).toList()) {
            if (mapping instanceof RequestMappingInfoHandlerMapping annotated) {
                annotated.getHandlerMethods().forEach((info, handler) -> {
                    List<String> methods = info.getMethodsCondition().getMethods().stream()
                            .map(Enum::name)
                            .sorted()
                            .toList();
                    info.getPatternValues().forEach(pattern -> {
                        if (pattern.contains(RepositoryRoutes.VARIABLE) && RepositoryRoutes.areServedBy(handler)) {
                            repositories
                                    .get()
                                    .forEach((path, type) -> route(
                                                    prefix + pattern.replace(RepositoryRoutes.VARIABLE, path),
                                                    methods,
                                                    nameOf(handler),
                                                    handler)
                                            .ifPresent(route -> routes.add(route.servedBy(type))));
                        } else {
                            route(prefix + pattern, methods, nameOf(handler), handler)
                                    .ifPresent(routes::add);
                        }
                    });
                });
            } else if (mapping instanceof RouterFunctionMapping functional && functional.getRouterFunction() != null) {
                FunctionalRoutes.of(functional.getRouterFunction())
                        .forEach(found -> route(prefix + found.path(), found.methods(), "functional route", null)
                                .ifPresent(route -> routes.add(route.servedBy(functional))));
            } else if (mapping instanceof AbstractUrlHandlerMapping byUrl) {
                Map<String, Object> handlers = new LinkedHashMap<>(byUrl.getHandlerMap());
                if (byUrl.getRootHandler() != null) {
                    handlers.put("/", byUrl.getRootHandler());
                }
                handlers.forEach((pattern, handler) -> {
                    if (!(handler instanceof ResourceHttpRequestHandler)) {
                        List<String> methods =
                                handler instanceof ParameterizableViewController ? List.of("GET") : List.of();
                        route(prefix + pattern, methods, ClassUtils.getShortName(handler.getClass()), null)
                                .ifPresent(route -> routes.add(route.servedBy(
                                        handler instanceof String name
                                                ? Objects.requireNonNullElse(context.getType(name), handler)
                                                : handler)));
                    }
                });
            }
        }
        return routes.stream()
                .distinct()
                .sorted(Comparator.comparing(Routes::isSpringsOwn)
                        .thenComparing(route -> route.pattern().text())
                        .thenComparing(route -> route.methods().toString()))
                .toList();
    }

    /** These are listed last, behind what the application's authors wrote. */
    private static boolean isSpringsOwn(Route route) {
        return route.handlerMethod() != null
                && route.handlerMethod().getBeanType().getName().startsWith("org.springframework.");
    }

    private static String nameOf(HandlerMethod handler) {
        // Actuator's handlers are all one class, and name themselves.
        if (handler.getBeanType().getName().startsWith("org.springframework.boot.")
                && handler.toString().startsWith("Actuator")) {
            return handler.toString();
        }
        return ClassUtils.getShortName(handler.getBeanType()) + "."
                + handler.getMethod().getName();
    }

    public static Optional<Route> route(
            String pattern, List<String> methods, String handler, @Nullable HandlerMethod handlerMethod) {
        try {
            UrlPattern parsed = PatternParser.parseMapping(pattern.startsWith("/") ? pattern : "/" + pattern);
            return Optional.of(new Route(parsed, methods, handler, handlerMethod, null));
        } catch (IllegalArgumentException e) {
            log.warn("The mapping " + pattern + " of " + handler + " is left out of the analysis. " + e.getMessage());
            return Optional.empty();
        }
    }
}
