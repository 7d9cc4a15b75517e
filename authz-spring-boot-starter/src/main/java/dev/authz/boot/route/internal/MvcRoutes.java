package dev.authz.boot.route.internal;

import dev.authz.core.expression.internal.Truth;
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
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.support.WebApplicationContextUtils;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.ParameterizableViewController;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/** The application's Spring MVC mappings, functional routes, other servlets and static files. */
public final class MvcRoutes implements ApplicationRoutes {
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
    private final Supplier<Map<String, Class<?>>> repositories;

    public MvcRoutes(WebApplicationContext context) {
        this.context = context;
        this.staticFiles = SingletonSupplier.of(() -> new StaticFiles(context, handlerMappings(), servletPath()));
        this.repositories = SingletonSupplier.of(() -> RepositoryRoutes.exported(context));
    }

    @Override
    public List<Route> endpoints() {
        return endpoints.get();
    }

    public ConvertedVariables convertedBy(HandlerMethod handler, UrlPattern pattern) {
        return pattern.variables().isEmpty()
                ? new ConvertedVariables(Map.of(), Set.of())
                : ConvertedVariables.of(handler, pattern.variables(), advice.get());
    }

    @Override
    public Map<Integer, String> segmentsWithUnknownSpellings(Route route) {
        HandlerMethod handler = MvcControllerMethod.handlerOf(route);
        return handler == null
                ? Map.of()
                : convertedBy(handler, route.pattern()).doubts(route.pattern().text());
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
                .flatMap(mapping -> FunctionalRoutes.of(mapping).files.stream())
                .flatMap(found -> found.route(servletPath()).stream())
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

    @Override
    public Truth matchesStaticFile(UrlPattern pattern, BiPredicate<UrlPattern, UrlPattern> overlap) {
        return staticFiles().match(pattern, overlap);
    }

    public List<HandlerMapping> handlerMappings() {
        return context.getBeanProvider(HandlerMapping.class).orderedStream().toList();
    }

    @Override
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

    @Override
    public boolean ignoresTrailingSlash() {
        return matching().optionalSlash();
    }

    @Override
    public Comparator<String> preferenceFor(String path) {
        return matching().preference(path);
    }

    public @Nullable ServletContext servletContext() {
        return context.getServletContext();
    }

    /** The servlet that the container would pick. Where there is none, the container runs no filter either. */
    public Optional<ServletMatch> servletFor(String path) {
        Map<String, String> names = new HashMap<>();
        servlets().forEach(servlet -> servlet.getMappings().forEach(mapping -> names.put(mapping, servlet.getName())));
        if (names.isEmpty()) {
            names.put(servletPath().isEmpty() ? "/" : servletPath() + "/*", MVC);
        }
        return ServletMatch.among(names, path);
    }

    /** Whether the request came to the application's own container, and not to that of a management port. */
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

    @Override
    public String contextPath() {
        ServletContext container = servletContext();
        return container == null ? "" : container.getContextPath();
    }

    @Override
    public boolean areComplete() {
        return !servlets().isEmpty();
    }

    @Override
    public List<Route> otherServlets() {
        List<Route> routes = new ArrayList<>();
        for (ServletRegistration servlet : servlets()) {
            if (!servlet.getName().equals(MVC)) {
                for (String mapping : servlet.getMappings()) {
                    String pattern = mapping.equals("/")
                            ? "/**"
                            : mapping.startsWith("*.") ? "/**/" + mapping : mapping.replaceFirst("/\\*$", "/**");
                    Route.of(pattern, List.of(), "servlet " + servlet.getName()).ifPresent(routes::add);
                }
            }
        }
        return routes;
    }

    private Collection<? extends ServletRegistration> servlets() {
        ServletContext container = servletContext();
        return container == null
                ? List.of()
                : container.getServletRegistrations().values();
    }

    @Override
    public List<String> unlisted() {
        return delegates(handlerMappings())
                .filter(mapping -> !(mapping instanceof RequestMappingInfoHandlerMapping
                        || mapping instanceof RouterFunctionMapping
                        || mapping instanceof AbstractUrlHandlerMapping))
                .map(mapping -> ClassUtils.getShortName(mapping.getClass()))
                .toList();
    }

    /** Unwraps a mapping that only delegates to others, as that of Spring Data REST does. */
    static Stream<HandlerMapping> delegates(Iterable<?> mappings) {
        return StreamSupport.stream(mappings.spliterator(), false)
                .flatMap(mapping -> mapping instanceof Iterable<?> several
                        ? delegates(several)
                        : mapping instanceof HandlerMapping one ? Stream.of(one) : Stream.empty());
    }

    private List<Route> findEndpoints() {
        List<Route> routes = new ArrayList<>();
        String prefix = servletPath();
        for (HandlerMapping mapping : delegates(handlerMappings()).toList()) {
            if (mapping instanceof RequestMappingInfoHandlerMapping annotated) {
                annotated
                        .getHandlerMethods()
                        .forEach((info, handler) -> routes.addAll(controllerRoutes(prefix, info, handler)));
            } else if (mapping instanceof RouterFunctionMapping) {
                for (FunctionalRoutes.PathAndMethods found : FunctionalRoutes.of(mapping).found) {
                    found.route(prefix).ifPresent(route -> routes.add(route.servedBy(null, mapping)));
                }
            } else if (mapping instanceof AbstractUrlHandlerMapping byUrl) {
                Map<String, Object> handlers = new LinkedHashMap<>(byUrl.getHandlerMap());
                if (byUrl.getRootHandler() != null) {
                    handlers.put("/", byUrl.getRootHandler());
                }
                handlers.values().removeIf(ResourceHttpRequestHandler.class::isInstance);
                handlers.forEach((pattern, handler) ->
                        urlHandlerRoute(prefix + pattern, handler).ifPresent(routes::add));
            }
        }
        return routes.stream()
                .distinct()
                .sorted(Comparator.comparing(MvcRoutes::isSpringsOwn)
                        .thenComparing(route -> route.pattern().text())
                        .thenComparing(route -> route.methods().toString()))
                .toList();
    }

    private List<Route> controllerRoutes(String prefix, RequestMappingInfo info, HandlerMethod handler) {
        List<String> methods = info.getMethodsCondition().getMethods().stream()
                .map(Enum::name)
                .sorted()
                .toList();
        ControllerMethod controller = new MvcControllerMethod(handler);
        List<Route> routes = new ArrayList<>();
        BiConsumer<String, @Nullable Class<?>> add =
                (pattern, repository) -> Route.of(prefix + pattern, methods, nameOf(handler))
                        .ifPresent(route -> routes.add(route.servedBy(controller, repository)));
        for (String pattern : info.getPatternValues()) {
            if (pattern.contains(RepositoryRoutes.VARIABLE) && RepositoryRoutes.areServedBy(handler)) {
                Map<String, Class<?>> exported = repositories.get();
                exported.forEach((path, type) -> add.accept(pattern.replace(RepositoryRoutes.VARIABLE, path), type));
            } else {
                add.accept(pattern, null);
            }
        }
        return routes;
    }

    private Optional<Route> urlHandlerRoute(String pattern, Object handler) {
        String name = ClassUtils.getShortName(handler.getClass());
        if (handler instanceof ParameterizableViewController view) {
            return Route.of(pattern, List.of("GET"), name)
                    .map(Route::pattern)
                    .map(path -> new Route(path, List.of("GET"), name, null, view, forwardOf(view, path)));
        }
        // A lazy handler is registered by its bean's name.
        Object behind =
                handler instanceof String bean ? Objects.requireNonNullElse(context.getType(bean), handler) : handler;
        return Route.of(pattern, List.of(), name).map(route -> route.servedBy(null, behind));
    }

    private static Optional<String> forwardOf(ParameterizableViewController view, UrlPattern from) {
        return Optional.ofNullable(view.getViewName())
                .filter(name -> name.startsWith("forward:"))
                .map(name -> name.substring("forward:".length()))
                .map(path -> StringUtils.applyRelativePath(path.startsWith("/") ? "" : from.text(), path));
    }

    private static boolean isSpringsOwn(Route route) {
        return route.controller() != null
                && route.controller().beanType().getName().startsWith("org.springframework.");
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
}
