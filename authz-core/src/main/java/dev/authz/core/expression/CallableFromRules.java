package dev.authz.core.expression;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a URL rule call this method on any object that the rule can reach, whatever the method is named.
 *
 * <p>Whoever edits rules can then call it with any arguments, so mark only a method that changes nothing. The mark also holds
 * for methods that override this one. It has no effect on a static method. {@code @PreAuthorize} and {@code @PostAuthorize}
 * need no mark.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface CallableFromRules {}
