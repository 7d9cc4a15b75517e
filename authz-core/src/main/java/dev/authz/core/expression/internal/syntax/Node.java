package dev.authz.core.expression.internal.syntax;

import java.util.List;
import java.util.stream.Stream;

/** Any part of an expression: a condition, a value, or a step from one value to the next. */
public sealed interface Node permits Condition, Operand, Step {
    /** The nodes directly beneath this one, in the order in which they were written. */
    default List<? extends Node> parts() {
        return List.of();
    }

    /** The nodes of one kind among this node and all beneath it. */
    default <T> Stream<T> find(Class<T> kind) {
        Stream<T> beneath = parts().stream().flatMap(part -> part.find(kind));
        return kind.isInstance(this) ? Stream.concat(Stream.of(kind.cast(this)), beneath) : beneath;
    }

    default boolean has(Class<? extends Node> kind) {
        return find(kind).findAny().isPresent();
    }
}
