package dev.authz.core.expression.internal.sandbox;

import dev.authz.core.expression.internal.ComparingMethods;
import dev.authz.core.expression.internal.RequestView;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.AccessException;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.MethodExecutor;
import org.springframework.expression.MethodResolver;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.support.ReflectivePropertyAccessor;
import org.springframework.util.ClassUtils;

/**
 * Holds a running rule to the {@link AllowList}. The check at load cannot see the type behind {@code principal} or a
 * request attribute, nor a name that is computed. It extends SpEL's method resolver because SpEL keeps what only that
 * one finds, and otherwise looks the method up again for each call.
 */
public final class Sandbox extends ComparingMethods implements PropertyAccessor {
    private static final Sandbox INSTANCE = new Sandbox();
    public static final List<PropertyAccessor> PROPERTIES = List.of(INSTANCE);
    public static final List<MethodResolver> METHODS = List.of(INSTANCE);

    private final Getters properties = new Getters();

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
        admit(Objects.requireNonNull(target));
        check(context, target, properties.allowed(target.getClass(), name), name);
        TypedValue result = properties.read(context, target, name);
        admit(result.getValue());
        return result;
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
    public @Nullable MethodExecutor resolve(
            EvaluationContext context, Object target, String name, List<TypeDescriptor> argumentTypes)
            throws AccessException {
        admit(target);
        return super.resolve(context, target, name, argumentTypes);
    }

    @Override
    protected MethodExecutor around(Method method, MethodExecutor executor) {
        MethodExecutor comparing = super.around(method, executor);
        String member = method.getName() + "()";
        return (context, receiver, arguments) -> {
            // SpEL reuses this for a later receiver that it takes to be of the same type.
            check(context, receiver, AllowList.of(receiver.getClass(), method), member);
            for (int i = 0; i < arguments.length; i++) {
                arguments[i] = handedOver(arguments[i]);
            }
            TypedValue result = comparing.execute(context, receiver, arguments);
            admit(result.getValue());
            return result;
        };
    }

    /** An argument as a method gets it. Indexing a list or map passes no hook, so what it yields is checked here. */
    public static @Nullable Object handedOver(@Nullable Object argument) {
        admit(argument);
        return argument instanceof RequestView view ? view.live() : argument;
    }

    /** The method through which SpEL reads a property, if it is not a field. */
    public static @Nullable Method getterOf(Class<?> type, String name) {
        return INSTANCE.properties.getter(type, name);
    }

    public static void check(EvaluationContext context, Object target, AllowList allowed, String member) {
        if (!((RuleReach) context).permits(target, allowed)) {
            Class<?> owner = ClassUtils.getUserClass(target);
            throw new IllegalStateException(OffLimits.refusal(member + " of " + owner.getName(), owner));
        }
    }

    public static void admit(@Nullable Object value) {
        if (value != null && OffLimits.type(value.getClass())) {
            throw refused(value.getClass().getName());
        }
    }

    static IllegalStateException refused(String what) {
        return new IllegalStateException(OffLimits.refusal(what));
    }

    /** SpEL reads a property through a getter, through any method of that name, or from a public field. */
    private static final class Getters extends ReflectivePropertyAccessor {
        private static final AllowList ANYWHERE = new AllowList(true, true, true, true);
        private static final AllowList FIELD = new AllowList(false, true, true, true);

        private final ClassValue<Map<String, AllowList>> known = new ClassValue<>() {
            @Override
            protected Map<String, AllowList> computeValue(Class<?> type) {
                return new ConcurrentHashMap<>();
            }
        };

        Getters() {
            super(false);
        }

        @Nullable
        Method getter(Class<?> type, String name) {
            return findGetterForProperty(name, type, false);
        }

        AllowList allowed(Class<?> type, String name) {
            return known.get(type).computeIfAbsent(name, unused -> {
                Method getter = getter(type, name);
                if (getter == null
                        && findField(name, type, false) == null
                        && !(type.isArray() && name.equals("length"))) {
                    // Not remembered, since a client may have chosen the name.
                    throw new IllegalStateException(type.getName() + " has no property " + name);
                }
                return getter != null ? AllowList.of(type, getter) : type.isArray() ? ANYWHERE : FIELD;
            });
        }
    }
}
