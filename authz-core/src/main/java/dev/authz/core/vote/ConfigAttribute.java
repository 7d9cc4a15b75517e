package dev.authz.core.vote;

/** One thing that a rule or annotation asks of the caller, such as {@code ROLE_ADMIN} or an expression. */
public interface ConfigAttribute {
    /** The attribute as it was written. */
    String getAttribute();

    /** Whether this is an expression, which only the expression voter can judge. */
    default boolean isExpression() {
        return false;
    }

    /** A plain attribute. */
    static ConfigAttribute of(String attribute) {
        return new PlainAttribute(attribute);
    }
}
