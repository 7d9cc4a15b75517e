package dev.authz.boot.engine.internal;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** Looks at what an object holds, where a library offers no way to ask. */
public final class HeldObjects {
    private HeldObjects() {}

    /** The values of its fields, with the elements of those that are lists or arrays. The JDK's fields are closed. */
    public static List<Object> of(Object holder) {
        List<Object> held = new ArrayList<>();
        ReflectionUtils.doWithFields(
                holder.getClass(),
                field -> {
                    Object value = field.get(holder);
                    Stream<?> values = value instanceof List<?> list
                            ? list.stream()
                            : value instanceof Object[] array ? Arrays.stream(array) : Stream.of(value);
                    values.filter(Objects::nonNull).forEach(held::add);
                },
                field -> !Modifier.isStatic(field.getModifiers())
                        && !field.getType().isPrimitive()
                        && field.trySetAccessible());
        return held;
    }
}
