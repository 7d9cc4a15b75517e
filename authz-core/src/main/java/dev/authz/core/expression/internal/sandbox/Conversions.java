package dev.authz.core.expression.internal.sandbox;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.expression.TypeConverter;
import org.springframework.expression.spel.support.StandardTypeConverter;

/** SpEL's conversions, less those that would grant by accident or get around the sandbox. */
public record Conversions(TypeConverter standard) implements TypeConverter {
    public static final Conversions OPEN = new Conversions(new StandardTypeConverter());
    public static final Conversions SANDBOXED = new Conversions(new StandardTypeConverter(new Guarded()));

    @Override
    public boolean canConvert(@Nullable TypeDescriptor source, TypeDescriptor target) {
        return standard.canConvert(source, target);
    }

    @Override
    public @Nullable Object convertValue(
            @Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
        // SpEL would take "yes" or "1" for a true condition, and such text may come from the caller.
        if (value != null
                && !(value instanceof Boolean)
                && target.getObjectType() == Boolean.class
                && !(target.getSource() instanceof MethodParameter)) {
            throw new IllegalStateException(
                    "A condition gave a " + value.getClass().getName() + " and not true or false");
        }
        return standard.convertValue(value, source, target);
    }

    /** Sees each element of an array, collection, map or Optional too, since Spring converts those through it. */
    private static final class Guarded extends DefaultConversionService {
        @Override
        public @Nullable Object convert(
                @Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
            if (value != null && !target.getObjectType().isInstance(value)) {
                Sandbox.admit(value);
                // Spring converts through any constructor that takes the value, and a PrintWriter's overwrites a file.
                if (AutoCloseable.class.isAssignableFrom(target.getType()) || OffLimits.type(target.getType())) {
                    throw Sandbox.refused("a new " + target.getType().getName());
                }
            }
            return super.convert(value, source, target);
        }
    }
}
