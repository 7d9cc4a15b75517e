package dev.authz.boot.unpublished.internal;

import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** Finds what an object holds by the types of the values, so that the names of its fields do not matter. */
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

    @SuppressWarnings("unchecked") // The class of a generic type is raw, and callers add only wildcards to it.
    static <T> List<T> of(Object holder, Class<? super T> type) {
        return (List<T>) of(holder).stream().filter(type::isInstance).toList();
    }

    /** The objects of a type that this one is or holds, within some steps through maps and Spring Security's own types. */
    static <T> Stream<T> within(Object holder, Class<T> type, int steps) {
        if (type.isInstance(holder)) {
            return Stream.of(type.cast(holder));
        }
        boolean open = Supertypes.namesOf(holder.getClass()).stream()
                .anyMatch(name -> name.startsWith(Library.SECURITY_PACKAGE));
        Collection<?> parts = holder instanceof Map<?, ?> map ? map.values() : open ? of(holder) : List.of();
        return steps == 0
                ? Stream.empty()
                : parts.stream().filter(Objects::nonNull).flatMap(part -> within(part, type, steps - 1));
    }
}
