package dev.authz.core.path.internal;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a pattern says about the text between two slashes. */
public sealed interface Segment permits Segment.Fixed, Segment.Many, Glob, RegexSegment {
    /** Whether it matches {@code path[from, to)}. That is empty only after a trailing slash. */
    boolean matches(String path, int from, int to);

    /** Adds the variables of a segment that it matches. */
    default void capture(String segment, Map<String, String> variables) {}

    /** Some text that it matches, where its form shows one. */
    default Optional<String> example() {
        return Optional.empty();
    }

    /** Exactly this text. Empty text stands for a trailing slash. */
    record Fixed(String text) implements Segment {
        @Override
        public boolean matches(String path, int from, int to) {
            return to - from == text.length() && path.startsWith(text, from);
        }

        @Override
        public Optional<String> example() {
            return Optional.of(text);
        }
    }

    /** Zero or more segments: {@code **}, or {@code {*name}} when it has a name. */
    record Many(@Nullable String name) implements Segment {
        @Override
        public boolean matches(String path, int from, int to) {
            return true;
        }
    }
}
