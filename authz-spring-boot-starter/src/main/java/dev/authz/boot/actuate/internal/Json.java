package dev.authz.boot.actuate.internal;

import dev.authz.core.method.internal.AnnotationRequirement;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds JSON objects as maps, which both Jackson 2 and 3 write without configuration. */
final class Json {
    private Json() {}

    /** Takes keys and values by turns, and keeps their order and any nulls. */
    static Map<String, Object> object(@Nullable Object... keysAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return object;
    }

    static <T> List<?> array(Collection<T> items, Function<T, ?> describe) {
        return array(items, items.size(), describe);
    }

    static <T> List<?> array(Collection<T> items, int most, Function<T, ?> describe) {
        return items.stream().limit(most).map(describe).toList();
    }

    static Map<String, Object> requirement(Requirement requirement) {
        Map<String, Object> object = object(
                "name", requirement.getName(),
                "place", requirement.getPlace().orElse(null),
                "requires", array(requirement.getAttributes(), ConfigAttribute::getAttribute));
        if (requirement instanceof RuleEntry entry) {
            object.put("number", entry.rule().number());
            object.put("path", entry.pattern().text());
        } else if (requirement instanceof AnnotationRequirement annotation) {
            object.put("annotation", annotation.text());
        }
        return object;
    }
}
