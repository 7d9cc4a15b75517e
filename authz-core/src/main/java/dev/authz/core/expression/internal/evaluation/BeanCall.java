package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.sandbox.Sandbox;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.Expression;

/** Calls a bean's method directly, where it has just one of that name and so there is nothing for SpEL to choose. */
final class BeanCall implements Value {

    private static final ClassValue<Boolean> HOLDS_OTHERS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return type.isArray()
                    || Stream.of(Iterable.class, Map.class, Optional.class, Stream.class)
                            .anyMatch(kind -> kind.isAssignableFrom(type));
        }
    };

    private record Target(KnownMethod method, List<TypeDescriptor> parameters) {}

    private final String bean;
    private final String name;
    private final List<Value> arguments;
    private final Expression bySpel;
    private volatile @Nullable Target known;
    private volatile boolean leftToSpel;

    BeanCall(String bean, String name, List<Value> arguments, Expression bySpel) {
        this.bean = bean;
        this.name = name;
        this.arguments = arguments;
        this.bySpel = bySpel;
    }

    @Override
    public @Nullable Object in(SpelContext context) {
        Object receiver = leftToSpel ? null : context.resolve(context, bean);
        Target target = known;
        if (receiver != null && (target == null || target.method().type != receiver.getClass())) {
            target = find(receiver);
            known = target;
            leftToSpel = target == null;
        }
        if (receiver == null || target == null) {
            return bySpel.getValue(context);
        }
        @Nullable Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = arguments.get(i).in(context);
        }
        target.method().check(context, receiver);
        for (int i = 0; i < values.length; i++) {
            values[i] = converted(
                    context,
                    context.sandboxed() ? Sandbox.handedOver(values[i]) : values[i],
                    target.parameters().get(i));
        }
        return target.method().call(context, receiver, values);
    }

    /** Spring may convert what a container holds, or unwrap it, even for a parameter that would take it. */
    private static @Nullable Object converted(SpelContext context, @Nullable Object value, TypeDescriptor parameter) {
        boolean asItIs =
                value != null && parameter.getObjectType().isInstance(value) && !HOLDS_OTHERS.get(value.getClass());
        return asItIs
                ? value
                : context.getTypeConverter().convertValue(value, TypeDescriptor.forObject(value), parameter);
    }

    private @Nullable Target find(Object receiver) {
        Class<?> type = receiver.getClass();
        // As their authors declared them, since a proxy's own have lost their type arguments.
        List<Method> named = (Proxy.isProxyClass(type) ? Stream.of(type.getInterfaces()) : Stream.of(type))
                .flatMap(each -> Stream.of(each.getMethods()))
                .filter(method -> method.getName().equals(name))
                .map(BridgeMethodResolver::findBridgedMethod)
                .distinct()
                .toList();
        Method method = named.size() == 1 ? named.get(0) : null;
        if (method == null
                || method.isVarArgs()
                || method.isBridge()
                || method.getParameterCount() != arguments.size()
                || receiver instanceof Class) {
            return null;
        }
        List<TypeDescriptor> parameters = IntStream.range(0, arguments.size())
                .mapToObj(i -> new TypeDescriptor(MethodParameter.forExecutable(method, i)))
                .toList();
        return new Target(new KnownMethod(receiver.getClass(), method, name + "()"), parameters);
    }
}
