package dev.authz.boot.method.internal;

import dev.authz.boot.code.internal.Body;
import dev.authz.boot.code.internal.ClassCode;
import dev.authz.core.analysis.Finding;
import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.method.internal.SecuredType;
import dev.authz.core.text.internal.Annotated;
import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.context.event.SmartApplicationListener;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the methods of a secured bean that Spring calls in a way that cannot succeed. */
final class FrameworkCalls {
    private static final Pattern STARTUP_EVENT = Pattern.compile(
            "org\\.springframework\\.(context\\.event\\.ContextRefreshedEvent|boot\\..*(Application(Started|Ready)|WebServerInitialized|AvailabilityChange)Event)");
    private static final Pattern ANY_EVENT =
            Pattern.compile("org\\.springframework\\..*\\.(Spring)?Application(Context)?Event|java\\.lang\\.Object");
    private static final Pattern STARTUP_METHOD = Pattern.compile(
            "org\\.springframework\\.(boot\\.CommandLineRunner\\.run\\(\\[Ljava/lang/String;|boot\\.ApplicationRunner\\.run\\(L[\\w/]+/ApplicationArguments;|context\\.SmartLifecycle\\.start\\()\\)V");
    private static final Pattern CALLED_BY_MVC =
            Pattern.compile("RequestMapping|InitBinder|ModelAttribute|ExceptionHandler");

    private FrameworkCalls() {}

    /** For a method that needs a caller: an error if start-up would die of it, and a warning if only the method would fail. */
    static Optional<Finding> withoutCaller(SecuredType type, SecuredMethod secured) {
        Method method = secured.method();
        EventListener listener = AnnotatedElementUtils.findMergedAnnotation(method, EventListener.class);
        List<Class<?>> events = eventsOf(method, listener, type.type());
        String signature = "." + Body.signatureOf(method);
        boolean atStart = events.stream()
                        .map(Class::getName)
                        .anyMatch(STARTUP_EVENT.asMatchPredicate().or(ANY_EVENT.asMatchPredicate()))
                || Supertypes.namesOf(type.type()).stream()
                        .anyMatch(
                                name -> STARTUP_METHOD.matcher(name + signature).matches());
        if (!atStart
                && !events.contains(ContextClosedEvent.class)
                && !Annotated.with(method, Pattern.compile("Scheduled"))) {
            return Optional.empty();
        }
        boolean fatal = atStart
                && !Annotated.with(method, Pattern.compile("Async|TransactionalEventListener"))
                && !SmartApplicationListener.class.isAssignableFrom(type.type())
                && (listener == null || listener.condition().isEmpty());
        Finding.Severity severity = fatal ? Finding.Severity.ERROR : Finding.Severity.WARNING;
        String message =
                "Spring may call this method for nobody, and it would then be denied. Move it to a bean without this check, or open it: @PreAuthorize(\"permitAll\") lifts a class's @PreAuthorize, and @PermitAll its @RolesAllowed.";
        return Optional.of(new Finding(severity, secured.place(), secured.annotations(), message));
    }

    private static List<Class<?>> eventsOf(Method method, @Nullable EventListener listener, Class<?> owner) {
        if (listener != null && listener.classes().length > 0) {
            return List.of(listener.classes());
        }
        boolean listens = listener != null
                || (method.getName().equals("onApplicationEvent") && ApplicationListener.class.isAssignableFrom(owner));
        List<Class<?>> events = new ArrayList<>();
        for (int i = 0; listens && i < method.getParameterCount(); i++) {
            events.add(ResolvableType.forMethodParameter(method, i, owner).toClass());
        }
        return events;
    }

    /** The methods that Spring MVC would run on the proxy itself, and that need the fields which it lacks. */
    static List<Finding> onEmptyProxy(SecuredType type) {
        String message =
                "Spring MVC calls it on the proxy of this secured bean, whose fields are all null. Make it neither private nor final.";
        List<Finding> found = new ArrayList<>();
        for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type.type(), FrameworkCalls::missesProxy)) {
            if (Annotated.with(method, CALLED_BY_MVC) && usesItsObject(method)) {
                String place = type.type().getName() + "." + method.getName();
                found.add(new Finding(Finding.Severity.WARNING, place, "a private or final method", message));
            }
        }
        return found;
    }

    private static boolean missesProxy(Method method) {
        return (method.getModifiers() & (Modifier.PRIVATE | Modifier.FINAL)) != 0
                && !Modifier.isStatic(method.getModifiers())
                && method.getDeclaringClass() != Object.class;
    }

    private static boolean usesItsObject(Method method) {
        Body body = ClassCode.of(method.getDeclaringClass()).bodies().get(Body.signatureOf(method));
        return body == null || body.usedParameters().contains(0);
    }
}
