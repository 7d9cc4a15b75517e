package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.method.internal.HandlerChecks;
import dev.authz.boot.servlet.internal.reply.Causes;
import dev.authz.boot.servlet.internal.request.RequestState;
import dev.authz.boot.unpublished.internal.MvcFrames;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.validation.BindException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.bind.ServletRequestBindingException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.method.annotation.HandlerMethodValidationException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/**
 * Gets a denial past the application's catch-all exception handlers, which would answer it as a 500 or even a 200.
 * Only a handler that names {@link AccessDeniedException} may take it, or after those one that names Spring Security's.
 */
final class DenialResolver implements HandlerExceptionResolver, Ordered {
    private static final List<Class<?>> BINDING_FAILURES = List.of(
            BindException.class,
            MethodArgumentTypeMismatchException.class,
            HttpMessageNotReadableException.class,
            HttpMediaTypeNotSupportedException.class,
            ServletRequestBindingException.class,
            MissingServletRequestPartException.class,
            MultipartException.class,
            HandlerMethodValidationException.class);

    private final Supplier<Optional<NamingHandlers>> handlers;

    private final HandlerChecks checks;
    private final Bridge bridge;

    DenialResolver(ApplicationContext context, HandlerChecks checks, Bridge bridge) {
        this.checks = checks;
        this.bridge = bridge;
        this.handlers = SingletonSupplier.of(() -> handlersIn(context));
    }

    private static Optional<NamingHandlers> handlersIn(ApplicationContext context) {
        return context.getBeansOfType(HandlerExceptionResolver.class).values().stream()
                .flatMap(resolver -> resolver instanceof HandlerExceptionResolverComposite all
                        ? all.getExceptionResolvers().stream()
                        : Stream.of(resolver))
                .filter(ExceptionHandlerExceptionResolver.class::isInstance)
                .findFirst()
                .map(standard -> new NamingHandlers((ExceptionHandlerExceptionResolver) standard));
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception thrown) {
        if (thrown instanceof AmbiguousPathException ambiguous) {
            throw ambiguous;
        }
        AccessDeniedException denial = handler instanceof HandlerMethod unreached && isBindingFailure(request, thrown)
                ? denialOf(unreached, thrown)
                : denialIn(thrown);
        if (denial == null) {
            return null;
        }
        RequestState state = RequestState.find(request);
        if (state != null) {
            state.headers().restore(request, response);
        }
        HandlerMethod controller = handler instanceof HandlerMethod method ? method : null;
        NamingHandlers naming = handlers.get().orElseThrow(() -> denial);
        ModelAndView answer =
                naming.resolve(request, response, controller, denial, List.of(AccessDeniedException.class));
        // Spring Security decides URLs outside Spring MVC, so handlers of its exceptions never see a URL's denial.
        boolean byUrl = denial.getDecision().map(Decision::getInvocation).orElse(null) instanceof WebInvocation;
        if (answer == null && !byUrl) {
            answer = naming.resolve(request, response, controller, bridge.translate(denial), bridge.denialTypes());
        }
        if (answer == null) {
            throw denial;
        }
        return answer;
    }

    /** A handler may throw the same types itself, once its checks have been made. */
    private static boolean isBindingFailure(HttpServletRequest request, Exception thrown) {
        return BINDING_FAILURES.stream().anyMatch(type -> type.isInstance(thrown))
                && request.getDispatcherType() != DispatcherType.ASYNC
                && !(thrown instanceof HandlerMethodValidationException invalid && invalid.isForReturnValue())
                && !MvcFrames.isThrownByHandler(thrown);
    }

    private @Nullable AccessDeniedException denialOf(HandlerMethod unreached, Exception bindingFailure) {
        try {
            checks.afterBindingFailed(unreached);
            return denialIn(bindingFailure);
        } catch (AccessDeniedException denial) {
            return denial;
        }
    }

    /** An exception with a status of its own is how the application chose to answer the denial that it caught. */
    static @Nullable AccessDeniedException denialIn(Throwable thrown) {
        boolean answered = thrown instanceof ErrorResponse
                || AnnotatedElementUtils.hasAnnotation(thrown.getClass(), ResponseStatus.class);
        return answered ? null : Causes.find(thrown, AccessDeniedException.class);
    }

    /** The application's own exception handling, narrowed to the methods that name a denial. */
    private static final class NamingHandlers extends ExceptionHandlerExceptionResolver {
        private static final String NAMES = NamingHandlers.class.getName();

        private final ExceptionHandlerExceptionResolver standard;
        private final Map<Class<?>, ExceptionHandlerMethodResolver> byType = new ConcurrentHashMap<>();

        NamingHandlers(ExceptionHandlerExceptionResolver standard) {
            this.standard = standard;
            setArgumentResolvers(
                    Objects.requireNonNull(standard.getArgumentResolvers()).getResolvers());
            setReturnValueHandlers(
                    Objects.requireNonNull(standard.getReturnValueHandlers()).getHandlers());
        }

        @Nullable
        ModelAndView resolve(
                HttpServletRequest request,
                HttpServletResponse response,
                @Nullable HandlerMethod controller,
                Exception denial,
                List<Class<?>> names) {
            request.setAttribute(NAMES, names);
            return doResolveHandlerMethodException(request, response, controller, denial);
        }

        @Override
        protected @Nullable ServletInvocableHandlerMethod getExceptionHandlerMethod(
                @Nullable HandlerMethod controller, Exception denial, ServletWebRequest request) {
            Class<?> controllerType = controller == null ? null : controller.getBeanType();
            Method local = controllerType == null ? null : namingMethod(controllerType, denial, request);
            if (controller != null && local != null) {
                return new ServletInvocableHandlerMethod(controller.getBean(), local);
            }
            for (ControllerAdviceBean advice :
                    standard.getExceptionHandlerAdviceCache().keySet()) {
                Class<?> type = advice.getBeanType();
                Method method = type != null && advice.isApplicableToBeanType(controllerType)
                        ? namingMethod(type, denial, request)
                        : null;
                if (method != null) {
                    return new ServletInvocableHandlerMethod(advice.resolveBean(), method);
                }
            }
            return null;
        }

        private @Nullable Method namingMethod(Class<?> owner, Exception denial, ServletWebRequest request) {
            ExceptionHandlerMethodResolver methods = byType.computeIfAbsent(owner, ExceptionHandlerMethodResolver::new);
            HttpServletRequest http = request.getRequest();
            for (MediaType accepted : acceptedBy(request)) {
                ExceptionHandlerMappingInfo mapping = methods.resolveExceptionMapping(denial, accepted);
                if (mapping != null && namesOneOf(mapping.getHandlerMethod(), (List<?>) http.getAttribute(NAMES))) {
                    if (!mapping.getProducibleTypes().isEmpty()) {
                        http.setAttribute(
                                HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE, mapping.getProducibleTypes());
                    }
                    return mapping.getHandlerMethod();
                }
            }
            return null;
        }

        private List<MediaType> acceptedBy(ServletWebRequest request) {
            try {
                return standard.getContentNegotiationManager().resolveMediaTypes(request);
            } catch (HttpMediaTypeNotAcceptableException unreadable) {
                return List.of(MediaType.ALL);
            }
        }

        private static boolean namesOneOf(Method method, List<?> types) {
            ExceptionHandler annotation = AnnotatedElementUtils.findMergedAnnotation(method, ExceptionHandler.class);
            Class<?>[] named = annotation == null || annotation.value().length == 0
                    ? method.getParameterTypes()
                    : annotation.value();
            return Arrays.stream(named).anyMatch(types::contains);
        }
    }
}
