package dev.authz.core.method;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Hands a result back only if the expression holds. A denial rolls back the method's own transaction. On a type it
 * covers each method that has none of its own.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface PostAuthorize {
    /** An expression, which may read the result as {@code returnObject} and parameters as {@code #name}. */
    String value();
}
