package dev.authz.core.expression.internal.sandbox;

import dev.authz.core.text.internal.PackageRoots;
import java.io.File;
import java.net.URL;
import java.nio.charset.Charset;
import java.security.Principal;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TimeZone;
import java.util.stream.Stream;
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
        private static final List<Class<?>> VALUES = List.of(
                CharSequence.class,
                Number.class,
                Iterable.class,
                Map.class,
                Optional.class,
                Stream.class,
                Date.class,
                TimeZone.class,
                Charset.class,
                File.class,
                URL.class,
                Principal.class);

        @Override
        public @Nullable Object convert(
                @Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
            if (value != null && !target.getObjectType().isInstance(value)) {
                Sandbox.admit(value);
                // Spring converts through any constructor that takes the value, and a PrintWriter's overwrites a file.
                if (!mayMake(target.getObjectType())) {
                    throw Sandbox.refused("a new " + target.getType().getName());
                }
            }
            return super.convert(value, source, target);
        }

        /** Of the JDK's types only values. Any other was chosen by a method that the rule may call. */
        private static boolean mayMake(Class<?> type) {
            if (type.isArray() || type.isEnum() || PlainValues.isImmutable(type)) {
                return true;
            }
            return PackageRoots.isPlatform(type)
                    ? VALUES.stream().anyMatch(value -> value.isAssignableFrom(type))
                    : !AutoCloseable.class.isAssignableFrom(type) && !OffLimits.type(type);
        }
    }
}
