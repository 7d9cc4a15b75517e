package dev.authz.core.method;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Puts a call to the voters with these attributes. On a type it covers each method that has none of its own. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Secured {
    /** Attributes such as {@code ROLE_ADMIN} or {@code RUN_AS_AUDITOR}. The strategy says how several combine. */
    String[] value();
}
