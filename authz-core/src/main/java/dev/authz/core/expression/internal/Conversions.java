package dev.authz.core.expression.internal;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.TypeConverter;
import org.springframework.expression.spel.support.StandardTypeConverter;

/** SpEL's conversions, less those that would grant by accident or get around the sandbox. */
final class Conversions implements TypeConverter {
    static final Conversions OPEN = new Conversions(false);
    static final Conversions SANDBOXED = new Conversions(true);

    private final TypeConverter standard = new StandardTypeConverter();
    private final boolean sandboxed;

    private Conversions(boolean sandboxed) {
        this.sandboxed = sandboxed;
    }

    @Override
    public boolean canConvert(@Nullable TypeDescriptor source, TypeDescriptor target) {
        return standard.canConvert(source, target);
    }

    @Override
    public @Nullable Object convertValue(
            @Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
        if (value != null && !target.getObjectType().isInstance(value)) {
            // SpEL would take "yes" or "1" for a true condition, and such text may come from the caller.
            if (target.getObjectType() == Boolean.class && !(target.getSource() instanceof MethodParameter)) {
                throw new IllegalStateException(
                        "A condition gave a " + value.getClass().getName() + " and not true or false");
            }
            if (sandboxed) {
                Sandbox.admit(value);
                admitCreating(target);
            }
        }
        return standard.convertValue(value, source, target);
    }

    /** Spring converts through any constructor that takes the value, and a PrintWriter's overwrites a file. */
    private static void admitCreating(@Nullable TypeDescriptor target) {
        if (target == null) {
            return;
        }
        if (AutoCloseable.class.isAssignableFrom(target.getType()) || OffLimits.type(target.getType())) {
            throw Sandbox.refused("a new " + target.getType().getName());
        }
        if (target.isArray() || target.isCollection()) {
            TypeDescriptor element = target.getElementTypeDescriptor();
            // A type may be declared as a collection of itself.
            admitCreating(element != null && element.getType() != target.getType() ? element : null);
        }
    }
}
