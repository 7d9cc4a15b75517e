package dev.authz.boot.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs a Spring test as this signed-in caller: its calls of secured methods, and its MockMvc requests. A request to a
 * real server is not affected. One on a method overrides one on the class.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface WithCaller {
    /** The caller's name. No such user need exist. */
    String name() default "user";

    /** Authorities, taken as written. */
    String[] authorities() default {};

    /** Roles, with or without the role prefix. */
    String[] roles() default {};
}
