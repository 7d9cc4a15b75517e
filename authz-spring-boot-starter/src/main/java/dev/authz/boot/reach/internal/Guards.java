package dev.authz.boot.reach.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.method.internal.SecuredBeans;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.method.internal.AnnotationRequirement;
import dev.authz.core.method.internal.ResultKind;
import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.method.internal.SecuredType;
import dev.authz.core.text.internal.Annotated;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/** The checks that a proxy makes around a method of a bean, by whichever library. */
final class Guards {
    private static final Pattern THEIR_HOOKS = Pattern.compile("HandleAuthorizationDenied|AuthorizeReturnObject");

    private final SecuredBeans secured;
    private final Engine engine;
    private final Engine plain;
    private final Bridge bridge;
    private final boolean readAlike;
    private final Map<Target, List<Optional<SecuredType>>> types = new HashMap<>();
    private final Map<List<Object>, List<Check>> known = new HashMap<>();

    Guards(SecuredBeans secured, Engine engine, Bridge bridge) {
        this.secured = secured;
        this.engine = engine;
        this.plain = engine.plain();
        this.bridge = bridge;
        this.readAlike = bridge.readsAnnotationsAlike();
    }

    boolean anyOn(Target target) {
        return typesOf(target).stream().anyMatch(Optional::isPresent);
    }

    boolean raisesCaller(Check check) {
        return check.requirement() != null && !check.theirs() && engine.involvesPipeline(check.requirement());
    }

    private List<Optional<SecuredType>> typesOf(Target target) {
        return types.computeIfAbsent(
                target,
                unused -> List.of(
                        Optional.ofNullable(secured.enforcedOn(target.roots())),
                        Optional.ofNullable(secured.leftToOthersOn(target.roots()))));
    }

    /** Each as if the call were always made. */
    List<Check> of(Target target, Method method) {
        return known.computeIfAbsent(List.of(target, method), unused -> find(target, method));
    }

    private List<Check> find(Target target, Method method) {
        List<Check> checks = new ArrayList<>();
        String place = ClassUtils.getShortName(method.getDeclaringClass()) + "." + method.getName();
        typesOf(target)
                .get(0)
                .map(type -> type.find(method))
                .ifPresent(ours -> checks.addAll(compiled(ours, engine, false)));
        if (typesOf(target).get(1).isPresent()) {
            SecuredMethod theirs = typesOf(target).get(1).get().find(method);
            boolean hooked = Annotated.with(ClassUtils.getMostSpecificMethod(method, target.type()), THEIR_HOOKS)
                    || Annotated.with(target.type(), THEIR_HOOKS);
            if (theirs != null && readAlike && !hooked && isReadAlike(theirs)) {
                checks.addAll(compiled(theirs, plain, true));
            } else if (theirs != null || hooked) {
                checks.add(
                        theirs == null
                                ? Check.unseen("Spring Security checks its result", place)
                                : unread(theirs, place));
            }
        }
        if (target.bean() instanceof Advised proxy
                && Arrays.stream(proxy.getAdvisors())
                        .anyMatch(advisor -> bridge.isCheck(advisor.getAdvice())
                                && (!(advisor instanceof PointcutAdvisor some)
                                        || some.getPointcut().getMethodMatcher().matches(method, target.type())))) {
            checks.add(Check.unseen("An advisor of Spring Security's", place));
        }
        return checks;
    }

    /**
     * Spring Security takes the values of Secured for plain authorities, always puts its prefix before those of RolesAllowed, and may not
     * apply a class's annotation to a method that the class inherits.
     */
    private boolean isReadAlike(SecuredMethod theirs) {
        String prefix = engine.environment().hierarchy().getRolePrefix();
        SecuredType home = secured.leftToOthersOn(List.of(theirs.method().getDeclaringClass()));
        return !theirs.annotations().contains("IS_AUTHENTICATED_")
                && !(theirs.annotations().contains("@RolesAllowed")
                        && !prefix.isEmpty()
                        && theirs.annotations().contains("\"" + prefix))
                && (theirs.isAnnotatedItself()
                        || !theirs.restrictsCallers()
                        || (home != null && home.find(theirs.method()) != null));
    }

    private static List<Check> compiled(SecuredMethod method, Engine by, boolean theirs) {
        try {
            SecuredMethod.Checks checks = method.compile(by);
            // A result that arrives later may never be waited for.
            boolean prompt = ResultKind.of(method.method().getReturnType()) == ResultKind.PLAIN;
            return checks.open()
                    ? List.of()
                    : checks.all().stream()
                            .map(each -> new Check(
                                    ((AnnotationRequirement) each).text(),
                                    each.getPlace().orElse(""),
                                    each,
                                    theirs,
                                    prompt || checks.before().contains(each),
                                    null))
                            .toList();
        } catch (InvalidConfigurationException notOurLanguage) {
            return List.of(unread(method, method.place()));
        }
    }

    /** Names also the annotations that are composed of it, whose values may fill in a template. */
    private static Check unread(SecuredMethod method, String place) {
        Stream<String> composed = Stream.of(method.method(), method.method().getDeclaringClass())
                .flatMap(element ->
                        MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream())
                .filter(found ->
                        found.isMetaPresent() && found.getType().getName().startsWith("org.springframework.security."))
                .map(found -> "@" + found.getRoot().getType().getSimpleName()
                        + found.getRoot().asMap(MergedAnnotation.Adapt.CLASS_TO_STRING).entrySet().stream()
                                .map(value -> value.getKey() + "=" + ObjectUtils.nullSafeToString(value.getValue()))
                                .sorted()
                                .toList());
        return new Check(
                Stream.concat(Stream.of(method.annotations()), composed).collect(Collectors.joining(" ")),
                place,
                null,
                true,
                true,
                null);
    }
}
