package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.evaluation.Expression;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What one engine has made of annotations so far. Most methods repeat a few texts, which are compiled and reviewed once. */
public final class SharedWork {
    final Map<List<Object>, Expression> expressions = new ConcurrentHashMap<>();
    // They have no place yet.
    final Map<List<Object>, List<Finding>> findings = new ConcurrentHashMap<>();
}
