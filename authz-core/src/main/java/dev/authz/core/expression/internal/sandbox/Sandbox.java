package dev.authz.core.expression.internal.sandbox;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.AccessException;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.MethodExecutor;
import org.springframework.expression.MethodResolver;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.support.ReflectiveMethodResolver;
import org.springframework.expression.spel.support.ReflectivePropertyAccessor;
import org.springframework.util.ReflectionUtils;

/**
 * Keeps a running rule away from what is {@link OffLimits}. The check at load cannot see the type behind
 * {@code principal} or a request attribute, nor a name that is computed. It extends SpEL's method resolver because SpEL
 * keeps what only that one finds, and otherwise looks the method up again for each call.
 */
public final class Sandbox extends ReflectiveMethodResolver implements PropertyAccessor {
    private static final Sandbox INSTANCE = new Sandbox();
    public static final List<PropertyAccessor> PROPERTIES = List.of(INSTANCE);
    public static final List<MethodResolver> METHODS = List.of(INSTANCE);

    private final PropertyAccessor properties = new ReflectivePropertyAccessor(false) {
        @Override
        protected boolean isCandidateForProperty(Method method, Class<?> targetClass) {
            return OffLimits.callable(method);
        }
    };

    private Sandbox() {}

    @Override
    public Class<?> @Nullable [] getSpecificTargetClasses() {
        return null;
    }

    @Override
    public boolean canRead(EvaluationContext context, @Nullable Object target, String name) throws AccessException {
        admit(target);
        return properties.canRead(context, target, name);
    }

    @Override
    public TypedValue read(EvaluationContext context, @Nullable Object target, String name) throws AccessException {
        admit(target);
        // SpEL also reads a property through a method of the same name.
        if (target != null && OffLimits.action(target.getClass(), name) && hasMethod(target, name)) {
            throw refused(name + "()");
        }
        TypedValue result = properties.read(context, target, name);
        admit(result.getValue());
        return result;
    }

    private static boolean hasMethod(Object target, String name) {
        return ReflectionUtils.findMethod(target.getClass(), name) != null;
    }

    @Override
    public boolean canWrite(EvaluationContext context, @Nullable Object target, String name) {
        return false;
    }

    @Override
    public void write(EvaluationContext context, @Nullable Object target, String name, @Nullable Object value) {
        throw refused("assignment");
    }

    @Override
    protected boolean isCandidateForInvocation(Method method, Class<?> targetClass) {
        return OffLimits.callable(method);
    }

    @Override
    public @Nullable MethodExecutor resolve(
            EvaluationContext context, Object target, String name, List<TypeDescriptor> argumentTypes)
            throws AccessException {
        admitCall(target, name);
        MethodExecutor executor = super.resolve(context, target, name, argumentTypes);
        if (executor == null) {
            return null;
        }
        return (evaluation, receiver, arguments) -> {
            // SpEL reuses this for a later receiver that it takes to be of the same type.
            admitCall(receiver, name);
            // Indexing a list or map passes no hook, so what it yields is checked where it is used.
            for (Object argument : arguments) {
                admit(argument);
            }
            TypedValue result = executor.execute(evaluation, receiver, arguments);
            admit(result.getValue());
            return result;
        };
    }

    private static void admitCall(Object target, String name) {
        admit(target);
        if (OffLimits.action(target.getClass(), name)) {
            throw refused(name + "()");
        }
    }

    static void admit(@Nullable Object value) {
        if (value != null && OffLimits.type(value.getClass())) {
            throw refused(value.getClass().getName());
        }
    }

    static IllegalStateException refused(String what) {
        return new IllegalStateException("A rule may not use " + what + ". " + OffLimits.REMEDY);
    }
}
