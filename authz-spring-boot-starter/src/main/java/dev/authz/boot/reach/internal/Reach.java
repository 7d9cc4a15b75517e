package dev.authz.boot.reach.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.method.internal.SecuredBeans;
import dev.authz.boot.route.internal.MvcControllerMethod;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.text.internal.Annotated;
import dev.authz.core.text.internal.Supertypes;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.HandlerTypePredicate;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;

/** The checks behind each endpoint. The application's code is read once, when the console first asks. */
public final class Reach {
    private static final long MOST_METHODS = 2_000_000;
    // What Spring runs around any handler.
    private static final List<String> AROUND = List.of(
            "jakarta.servlet.Filter",
            "org.springframework.web.servlet.HandlerInterceptor",
            "org.springframework.web.method.support.HandlerMethodArgumentResolver",
            "org.springframework.core.convert.converter.Converter",
            "org.springframework.format.Parser",
            "org.springframework.validation.Validator",
            "org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdvice",
            "org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice");
    private static final Pattern ADVICE = Pattern.compile("Around|Before|After(Returning|Throwing)?");
    private static final Pattern BEFORE_HANDLER = Pattern.compile("ModelAttribute|InitBinder");
    private static final Pattern HANDLER = Pattern.compile("RequestMapping");
    // What the handlers of Actuator, Spring for GraphQL, MCP and Spring Data REST call.
    private static final Pattern BEHIND_LIBRARIES =
            Pattern.compile("(Read|Write|Delete)Operation|(Schema|Batch)Mapping|Tool|Mcp\\w+|Handle(Before|After)\\w+");
    private static final Pattern CONTRIBUTORS =
            Pattern.compile("org\\.springframework\\..*(HealthIndicator|InfoContributor|RepresentationModelProcessor)");

    private final ConfigurableListableBeanFactory beans;
    private final Supplier<IdentityHashMap<Route, List<Check>>> checks;

    public Reach(ConfigurableListableBeanFactory beans, MvcRoutes routes) {
        this.beans = beans;
        this.checks = SingletonSupplier.of(() -> find(routes.endpoints()));
    }

    public List<Check> behind(Route route) {
        return checks.get().getOrDefault(route, List.of());
    }

    private IdentityHashMap<Route, List<Check>> find(List<Route> routes) {
        SecuredBeans secured = beans.getBean(SecuredBeans.class);
        Program program = new Program(
                beans,
                secured,
                routes.stream()
                        .flatMap(route -> Stream.ofNullable(MvcControllerMethod.handlerOf(route)))
                        .map(HandlerMethod::getBeanType));
        Guards guards = new Guards(secured, beans.getBean(Engine.class), beans.getBean(Bridge.class));
        Entries entries = new Entries(program, guards);
        AtomicLong budget = new AtomicLong(MOST_METHODS);
        Walk around = new Walk(program, guards, entries);
        AROUND.forEach(type -> around.callAny(type, Walk.Way.QUIET));
        if (program.hasUnplacedAdvice) {
            entries.annotated(ADVICE).forEach(entry -> around.call(entry.target(), entry.method(), Walk.Way.QUIET));
        }
        List<Check> everywhere = around.finish(budget);
        IdentityHashMap<Route, List<Check>> found = new IdentityHashMap<>();
        for (Route route : routes) {
            Walk walk = new Walk(program, guards, entries);
            start(walk, route, program, entries);
            Stream<Check> forward =
                    route
                            .forward()
                            .map(path -> new Check("A forward", route.handler(), null, false, false, path))
                            .stream();
            found.put(
                    route,
                    Stream.of(walk.finish(budget).stream(), forward, everywhere.stream())
                            .<Check>flatMap(Function.identity())
                            .distinct()
                            .toList());
        }
        return found;
    }

    private static void start(Walk walk, Route route, Program program, Entries entries) {
        HandlerMethod handler = MvcControllerMethod.handlerOf(route);
        Object behind = route.behind();
        boolean own =
                handler != null && !program.code.lineOf(handler.getBeanType()).isEmpty();
        if (handler != null && own) {
            Class<?> type = handler.getBeanType();
            walk.enter(
                    program.targetsOf(type.getName()).stream()
                            .filter(target -> target.type() == type)
                            .findFirst()
                            .orElse(new Target(List.of(type), null, true)),
                    handler.getMethod(),
                    Walk.Way.ALWAYS);
            bind(walk, handler, program);
            entries.annotated(BEFORE_HANDLER).stream()
                    .filter(entry -> (entry.target().type() == type
                                    || advises(entry.target().type(), type))
                            && !Annotated.with(entry.method(), HANDLER))
                    .forEach(entry -> walk.call(
                            entry.target(),
                            entry.method(),
                            entry.target().type() == type
                                            && entry.method().isAnnotationPresent(ModelAttribute.class)
                                            && entry.method().getParameterCount() == 0
                                    ? Walk.Way.ALWAYS
                                    : Walk.Way.MAYBE));
        } else if (behind instanceof RouterFunctionMapping) {
            entries.returning(RouterFunction.class)
                    .forEach(entry -> walk.call(entry.target(), entry.method(), Walk.Way.MAYBE));
        } else if (behind instanceof Class<?> type) {
            walk.callAny(type.getName(), Walk.Way.MAYBE);
        } else if (behind != null) {
            program.targetsOf(ClassUtils.getUserClass(behind).getName())
                    .forEach(target -> walk.callBack(target, Walk.Way.MAYBE));
            if (behind.getClass().isHidden()) {
                Arrays.stream(behind.getClass().getInterfaces())
                        .forEach(type -> walk.callAny(type.getName(), Walk.Way.MAYBE));
            }
        }
        if (!own
                && (behind instanceof RouterFunctionMapping
                        || (handler != null
                                && !handler.getBeanType().getSimpleName().endsWith("ErrorController")))) {
            entries.annotated(BEHIND_LIBRARIES)
                    .forEach(entry -> walk.call(entry.target(), entry.method(), Walk.Way.QUIET));
            program.targets().stream()
                    .filter(target ->
                            Supertypes.namesOf(target.type()).stream().anyMatch(CONTRIBUTORS.asMatchPredicate()))
                    .forEach(target -> walk.callBack(target, Walk.Way.QUIET));
        }
    }

    /** What Spring MVC runs to make a handler's arguments and to write its result. */
    private static void bind(Walk walk, HandlerMethod handler, Program program) {
        Set<String> named = new HashSet<>();
        for (MethodParameter parameter : handler.getMethodParameters()) {
            Stream.concat(
                            Carried.classesOf(ResolvableType.forMethodParameter(parameter), 4),
                            Carried.namedBy(parameter.getParameter()))
                    .forEach(type -> {
                        walk.carry(type, Walk.Way.MAYBE);
                        Supertypes.namesOf(type).forEach(name -> named.add(name + ".class"));
                        // Spring Data looks an entity up by the id that was sent.
                        program.targetsOf(Target.REPOSITORY).stream()
                                .filter(target -> target.entity().equals(Optional.of(type))
                                        && !parameter.hasParameterAnnotation(RequestBody.class))
                                .forEach(repository -> repository.roots().stream()
                                        .skip(1)
                                        .flatMap(root -> Arrays.stream(root.getMethods()))
                                        .filter(method -> method.getName().equals("findById"))
                                        .forEach(method -> walk.call(repository, method, Walk.Way.MAYBE)));
                    });
            MergedAnnotations.from(parameter.getParameterAnnotations())
                    .forEach(annotation -> named.add(annotation.getType().getName() + ".class"));
        }
        Carried.classesOf(ResolvableType.forMethodParameter(handler.getReturnType()), 4)
                .forEach(type -> walk.carry(type, Walk.Way.MAYBE));
        for (Target resolver : program.targetsOf(HandlerMethodArgumentResolver.class.getName())) {
            List<String> wanted = program.code
                    .bodiesOf(resolver.type())
                    .filter(body -> body.name().equals("supportsParameter"))
                    .flatMap(body -> body.constants().stream())
                    .filter(constant -> constant.endsWith(".class"))
                    .toList();
            if (wanted.isEmpty() ? !named.isEmpty() : !Collections.disjoint(wanted, named)) {
                walk.callBack(resolver, Walk.Way.MAYBE);
            }
        }
    }

    private static boolean advises(Class<?> advice, Class<?> controller) {
        ControllerAdvice scope = AnnotatedElementUtils.findMergedAnnotation(advice, ControllerAdvice.class);
        return scope != null
                && HandlerTypePredicate.builder()
                        .basePackage(scope.basePackages())
                        .basePackageClass(scope.basePackageClasses())
                        .assignableType(scope.assignableTypes())
                        .annotation(scope.annotations())
                        .build()
                        .test(controller);
    }
}
