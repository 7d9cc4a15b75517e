package dev.authz.core.text.internal;

import java.lang.reflect.AnnotatedElement;
import java.util.regex.Pattern;
import org.springframework.core.annotation.MergedAnnotations;

/** Recognises annotations by their simple names, so that the libraries which declare them need not be on the class path. */
public final class Annotated {
    private Annotated() {}

    /** Whether the element, or one that it overrides or extends, has such an annotation, directly or as a meta-annotation. */
    public static boolean with(AnnotatedElement element, Pattern simpleName) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream()
                .anyMatch(found ->
                        simpleName.matcher(found.getType().getSimpleName()).matches());
    }
}
