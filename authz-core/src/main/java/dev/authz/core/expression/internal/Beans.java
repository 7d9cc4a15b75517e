package dev.authz.core.expression.internal;

import dev.authz.core.text.internal.Spelling;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The objects that {@code @name} may refer to. */
public interface Beans {
    Collection<String> names();

    /** The bean's type, found without creating it, or null if there is no such bean. */
    @Nullable
    Class<?> typeOf(String name);

    Object get(String name);

    /** The bean if it has been made already, and otherwise null. */
    default @Nullable Object existing(String name) {
        return null;
    }

    /** The cause and remedy when {@link #typeOf} finds nothing. */
    default String whyMissing(String name) {
        return "There is no bean named " + name + "." + Spelling.didYouMean(name, names()) + hintForMissing();
    }

    /** A further sentence for any fault that a missing bean may cause. */
    default String hintForMissing() {
        return "";
    }

    /** The packages that hold the application, where that is known. */
    default List<String> applicationPackages() {
        return List.of();
    }

    static Beans of(Map<String, Object> beans) {
        record Given(Map<String, Object> copy) implements Beans {
            @Override
            public Collection<String> names() {
                return copy.keySet();
            }

            @Override
            public @Nullable Class<?> typeOf(String name) {
                Object bean = copy.get(name);
                return bean == null ? null : bean.getClass();
            }

            @Override
            public Object get(String name) {
                return Objects.requireNonNull(copy.get(name), name);
            }
        }
        return new Given(Map.copyOf(beans));
    }
}
