package dev.authz.boot.method.internal;

import dev.authz.core.analysis.Finding;
import java.util.List;

/** A further look at the application, wherever it has annotations for authz to enforce. */
@FunctionalInterface
public interface AnnotationCheck {
    List<Finding> check();
}
