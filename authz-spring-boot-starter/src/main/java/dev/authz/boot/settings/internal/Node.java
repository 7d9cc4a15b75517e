package dev.authz.boot.settings.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A piece of configuration, whichever kind of source it came from. */
public sealed interface Node {
    String place();

    /**
     * A single value.
     *
     * @param yamlLine the YAML source from the value's start to the end of its line, where that is known and matters
     */
    record Scalar(String text, String place, @Nullable String yamlLine) implements Node {}

    record Items(List<Node> items, String place) implements Node {}

    /** Values by their keys as written. */
    record Fields(Map<String, Node> fields, String place) implements Node {}
}
