package dev.authz.boot.reach.internal;

import dev.authz.boot.code.internal.Body;
import dev.authz.boot.code.internal.Site;
import dev.authz.core.text.internal.Annotated;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationListener;
import org.springframework.util.ClassUtils;

/** Follows the calls that one request may lead to, and gathers the checks that they meet. */
final class Walk {
    private static final int MOST_METHODS = 20_000;
    private static final Pattern SWAPS_CALLER = Pattern.compile(
            "org\\.springframework\\.security\\..*\\.(setAuthentication|setContext|clearContext)|.*HttpServletRequest\\.(login|logout)");
    private static final Pattern RUNS_ELSEWHERE = Pattern.compile(
            ".*\\.SecurityContextHolder\\.(runAs|callAs)|.*\\.DelegatingSecurityContext\\w+\\..*|java\\.lang\\.Thread.*\\.(<init>|start\\w*)"
                    + "|(java\\.util|org\\.springframework\\.(core\\.task|scheduling))\\..*\\.(\\w+Async|execute|submit\\w*|invoke(All|Any)|schedule\\w*|fork|parallel\\w*)|kotlinx\\.coroutines\\.BuildersKt\\.(launch|async).*");
    private static final Pattern REFLECTS = Pattern.compile(
            "java\\.lang\\.(reflect\\.Method|invoke\\.MethodHandle)\\.invoke\\w*|org\\.springframework\\.(util\\.ReflectionUtils\\.invokeMethod|expression\\.Expression\\.getValue)");

    private static final Pattern MAY_SKIP_OR_ABSORB = Pattern.compile(
            "Async|Cacheable|Caching|CacheResult|Retry(able)?|CircuitBreaker|Bulkhead|RateLimiter|TimeLimiter");
    private static final Pattern ASYNC = Pattern.compile("Async");
    private static final Pattern DOMAIN_EVENTS = Pattern.compile("DomainEvents");

    /**
     * How the walk has come to a method.
     *
     * @param always whether every request does
     * @param raised whether run-as has changed the caller
     * @param quiet whether only checks count, and not the code's own refusals, which in a filter are about sign-in
     */
    record Way(boolean always, boolean raised, boolean quiet) {
        static final Way ALWAYS = new Way(true, false, false);
        static final Way MAYBE = new Way(false, false, false);
        static final Way QUIET = new Way(false, false, true);

        Way onlyIf(boolean certain) {
            return always && !certain ? new Way(false, raised, quiet) : this;
        }
    }

    private record Visit(Target on, Class<?> owner, String signature, Way way) {}

    private final Program program;
    private final Guards guards;
    private final Entries entries;
    private final Set<Check> checks = new LinkedHashSet<>();
    private final Set<Check> atTheDoor = new HashSet<>();
    private final Set<Object> seen = new HashSet<>();
    private final Deque<Runnable> open = new ArrayDeque<>();
    private boolean swapsCaller;
    private boolean runsElsewhere;
    // In a walk of one carried class, gathers the others that it leads to.
    private @Nullable Set<Class<?>> onward;

    Walk(Program program, Guards guards, Entries entries) {
        this.program = program;
        this.guards = guards;
        this.entries = entries;
    }

    /** Calls a handler, whose own checks come before anything that its code does to the caller. */
    void enter(Target target, Method handler, Way way) {
        call(target, handler, way);
        atTheDoor.addAll(checks);
    }

    /** Calls a method through the target's proxy. */
    void call(Target target, Method method, Way way) {
        Method running = ClassUtils.getMostSpecificMethod(method, target.type());
        boolean async = way.always() && (Annotated.with(running, ASYNC) || Annotated.with(target.type(), ASYNC));
        List<Check> around = guards.of(target, method);
        List<Aspects.Applied> advice = program.aspects.around(target, method);
        for (Aspects.Applied each : advice) {
            Body body = each.body();
            if (body == null) {
                checks.add(Check.unseen(
                        "Advice that is a lambda", ClassUtils.getShortName(target.type()) + "." + method.getName()));
            } else {
                Stream.concat(
                                Stream.of(objectOf(each.type())),
                                program.targetsOf(each.type().getName()).stream())
                        .forEach(aspect -> visit(aspect, body, way.onlyIf(false)));
            }
        }
        boolean passed = advice.stream().allMatch(Aspects.Applied::transparent);
        if (target.isRepository()) {
            callRepository(target, method, way.onlyIf(false));
        }
        for (Check check : around) {
            checks.add(
                    way.raised()
                            ? check.forAnybody()
                            : new Check(
                                    check.text(),
                                    check.place(),
                                    check.requirement(),
                                    check.theirs(),
                                    check.always() && way.always() && target.isBean() && !async && passed,
                                    null));
        }
        Way inside = way.onlyIf(way.always()
                && passed
                && !Annotated.with(running, MAY_SKIP_OR_ABSORB)
                && !Annotated.with(target.type(), MAY_SKIP_OR_ABSORB));
        run(
                target,
                Body.signatureOf(method),
                around.stream().anyMatch(guards::raisesCaller)
                        ? new Way(inside.always(), true, inside.quiet())
                        : inside);
    }

    /** Spring Data gives a method to the bean that implements its fragment, and its store works with the entities. */
    private void callRepository(Target repository, Method method, Way way) {
        if (program.code.isOwn(method.getDeclaringClass())) {
            program.targetsOf(method.getDeclaringClass().getName()).stream()
                    .filter(fragment -> !fragment.isRepository())
                    .forEach(fragment -> call(fragment, method, way));
        }
        repository.entity().ifPresent(entity -> carry(entity, way));
        if (method.getName().matches("(save|delete).*")) {
            callAny("org.springframework.data.domain.AuditorAware", way);
        }
    }

    /** A library works with objects of this class, and with all that they hold. */
    void carry(Class<?> first, Way way) {
        if (onward != null) {
            onward.add(first);
            return;
        }
        Deque<Class<?>> types = new ArrayDeque<>(program.code.isOwn(first) ? List.of(first) : List.of());
        while (!types.isEmpty()) {
            Class<?> type = types.pop();
            if (seen.add(List.of("carried", type, way))) {
                Carried.Effects effects =
                        program.carried.effectsOf(type, () -> new Walk(program, guards, entries).effectsOf(type));
                effects.onward().stream().filter(program.code::isOwn).forEach(types::add);
                effects.checks().forEach(check -> checks.add(way.raised() ? check.forAnybody() : check));
            }
        }
    }

    /** Walks one class's own entries, for all requests to share. */
    private Carried.Effects effectsOf(Class<?> type) {
        Set<Class<?>> next = new LinkedHashSet<>(program.carried.partsOf(type));
        onward = next;
        for (Body body : program.carried.entriesOf(type)) {
            visit(objectOf(type), body, Way.MAYBE);
            Method method = body.method();
            if (method != null && Annotated.with(method, DOMAIN_EVENTS)) {
                publish(null, Way.MAYBE);
            }
        }
        runCallbacks(objectOf(type), Way.MAYBE);
        return new Carried.Effects(finish(new AtomicLong(MOST_METHODS)), next);
    }

    private void publish(@Nullable Class<?> event, Way way) {
        entries.listenersOf(event).forEach(entry -> call(entry.target(), entry.method(), way));
        callLambdas(ApplicationListener.class.getName(), way);
    }

    /** Runs a method on the object itself. A library's method there may call any that the application has overridden. */
    private void run(Target target, String signature, Way way) {
        if (target.roots().stream()
                .flatMap(root -> program.code.lineOf(root).stream())
                .anyMatch(type -> !program.code.of(type).readable())) {
            checks.add(
                    Check.unseen("Its class file cannot be read", target.type().getName()));
        }
        Body body = target.roots().stream()
                .flatMap(root -> Stream.ofNullable(program.code.find(root, signature)))
                .findFirst()
                .orElse(null);
        if (body != null) {
            visit(target, body, way);
        } else {
            runCallbacks(target, way);
        }
    }

    private void runCallbacks(Target target, Way way) {
        Way maybe = way.onlyIf(false);
        if (seen.add(List.of(target, maybe))) {
            program.callbacksOf(target).stream()
                    .flatMap(method -> Stream.ofNullable(program.code.find(target.type(), Body.signatureOf(method))))
                    .forEach(body -> visit(target, body, maybe));
        }
    }

    void callBack(Target target, Way way) {
        program.callbacksOf(target).forEach(method -> call(target, method, way.onlyIf(false)));
    }

    /** Calls whatever of the application's has this type. */
    void callAny(String type, Way way) {
        Class<?> known = program.code.type(type);
        if (known != null && seen.add(List.of(type, way))) {
            program.targetsOf(type)
                    .forEach(target -> Arrays.stream(known.getMethods())
                            .filter(method -> !Modifier.isStatic(method.getModifiers())
                                    && method.getDeclaringClass() != Object.class)
                            .forEach(method -> call(target, method, way)));
            callLambdas(type, way);
        }
    }

    private void callLambdas(String type, Way way) {
        for (Program.Lambda lambda : program.lambdasOf(type)) {
            if (seen.add(List.of(lambda.maker().owner(), lambda.site(), way))) {
                open.add(() -> follow(objectOf(lambda.maker().owner()), lambda.maker(), lambda.site(), way));
            }
        }
    }

    private static Target objectOf(Class<?> type) {
        return new Target(List.of(type), null, false);
    }

    private void visit(Target on, Body body, Way way) {
        if (seen.add(new Visit(on, body.owner(), body.signature(), way))) {
            open.add(() -> read(on, body, way));
        }
    }

    private void read(Target on, Body body, Way way) {
        String place = ClassUtils.getShortName(body.owner()) + "." + body.name();
        if (!body.readable()) {
            checks.add(Check.unseen("Its code is too long to follow", place));
        }
        for (String constant : way.quiet() ? Set.<String>of() : body.constants()) {
            if (constant.startsWith("forward:")) {
                checks.add(new Check(
                        "A forward",
                        place,
                        null,
                        false,
                        false,
                        constant.matches("forward:/[\\w./-]*") ? constant.substring("forward:".length()) : null));
            } else if (Refusals.isStatus(constant, program.code)) {
                checks.add(Check.unseen("The code may refuse by itself", place));
            }
            Field field = Refusals.fieldOf(constant, program.code);
            if (field != null
                    && Modifier.isStatic(field.getModifiers())
                    && Throwable.class.isAssignableFrom(field.getType())) {
                mayThrow(field.getType(), place, way);
            }
        }
        body.sites().forEach(site -> follow(on, body, site, way.onlyIf(site.always())));
    }

    private void follow(Target on, Body body, Site site, Way way) {
        Class<?> owner = program.code.type(site.owner());
        if (owner == null) {
            return;
        }
        boolean own = program.code.isOwn(owner);
        if (!own || site.makesObject()) {
            note(owner, body, site, way);
        }
        Body named = own ? program.code.find(owner, site.signature()) : null;
        boolean exact = !site.virtual() || (named != null && named.isInternal() && !named.isBridge());
        if (site.receiver() == Site.Receiver.THIS && !exact && on.isRepository()) {
            // Spring Data runs a default method on the proxy.
            Method method = program.methodOf(owner, site);
            if (method != null && seen.add(List.of(on, method, way))) {
                call(on, method, way);
            }
        } else if (site.receiver() == Site.Receiver.THIS && !exact) {
            run(on, site.signature(), way);
        } else if (site.receiver() == Site.Receiver.ENCLOSING && !exact) {
            run(objectOf(owner), site.signature(), way);
        } else if (!exact) {
            dispatch(owner, site, way);
        } else if (named != null) {
            visit(site.receiver() == Site.Receiver.THIS ? on : objectOf(owner), named, way);
        } else if (site.receiver() == Site.Receiver.THIS && !site.name().equals("<init>")) {
            runCallbacks(on, way);
        }
        if (own && site.makesObject()) {
            runCallbacks(objectOf(owner), way);
            // It may become the reply, whatever type the handler declares.
            program.carried.entriesOf(owner).stream()
                    .filter(entry -> entry.name().matches("(get|is)[A-Z].*")
                            && entry.signature().contains("()"))
                    .forEach(getter -> visit(objectOf(owner), getter, way.onlyIf(false)));
        }
        if (!own) {
            handOn(site, way.onlyIf(false));
        }
    }

    private void dispatch(Class<?> owner, Site site, Way way) {
        Method method = program.methodOf(owner, site);
        // Any object has these, and a check on one is all but unknown.
        if (method == null || owner == Object.class) {
            return;
        }
        Set<Target> targets = new LinkedHashSet<>(program.targetsOf(site.owner()));
        boolean own = program.code.isOwn(owner);
        // A library may make the object, as it does an entity or a request's body.
        if (own && targets.stream().noneMatch(target -> target.isBean() || target.type() == owner)) {
            targets.add(objectOf(owner));
        }
        List<Program.Lambda> lambdas = program.lambdasOf(site.owner());
        Way each = way.onlyIf(own
                && targets.size() == 1
                && lambdas.isEmpty()
                && (!targets.iterator().next().isBean()
                        || program.isSurelyTheBean(site, targets.iterator().next())));
        targets.forEach(target -> call(target, method, each));
        callLambdas(site.owner(), way.onlyIf(false));
        if (seen.add(List.of("held by", site.owner(), each))) {
            program.heldBy(site.owner()).forEach(held -> callBack(held, way));
        }
    }

    /** A library may call the functions that it is given, and the listeners for an event. */
    private void handOn(Site site, Way way) {
        if (site.name().matches("publishEvent|multicastEvent|registerEvent")) {
            publish(site.madeArgument() == null ? null : program.code.type(site.madeArgument()), way);
        }
        for (String type : site.handedOn()) {
            Class<?> known = program.code.type(type);
            if (known != null && known.isInterface() && !Iterable.class.isAssignableFrom(known) && known != Map.class) {
                callAny(type, way);
            }
        }
    }

    private void note(Class<?> owner, Body body, Site site, Way way) {
        String call = site.owner() + "." + site.name();
        swapsCaller |= !way.quiet() && SWAPS_CALLER.matcher(call).matches();
        runsElsewhere |= RUNS_ELSEWHERE.matcher(call).matches();
        if (way.quiet()) {
            return;
        }
        if (REFLECTS.matcher(call).matches() && entries.anyGuarded()) {
            checks.add(Check.unseen("A call by reflection", body.placeOf(site)));
        } else if (call.matches(".*RequestDispatcher\\.(forward|include)|.*AsyncContext\\.dispatch")) {
            checks.add(Check.unseen("A forward", body.placeOf(site)));
        } else if (site.makesObject() && Throwable.class.isAssignableFrom(owner)) {
            mayThrow(owner, body.placeOf(site), way);
        }
    }

    private void mayThrow(Class<?> type, String place, Way way) {
        List<Entries.Entry> handlers = entries.handlersOf(type);
        handlers.forEach(handler -> call(handler.target(), handler.method(), way.onlyIf(false)));
        if (Refusals.isException(type)
                || handlers.stream().anyMatch(handler -> Refusals.declaresStatus(handler.method()))) {
            checks.add(Check.unseen("The code may refuse by itself", place));
        }
    }

    /** Follows all that has been called, within a budget that the walks share. */
    List<Check> finish(AtomicLong budget) {
        for (int left = MOST_METHODS; !open.isEmpty() && left > 0 && budget.decrementAndGet() > 0; left--) {
            open.remove().run();
        }
        if (!open.isEmpty() || !program.isComplete()) {
            checks.add(Check.unseen("Not analysed: there is more code behind it than the analysis reads", ""));
        }
        return checks.stream()
                .map(check -> !atTheDoor.contains(check) && (swapsCaller || (runsElsewhere && !check.always()))
                        ? check.forAnybody()
                        : check)
                .distinct()
                .toList();
    }
}
