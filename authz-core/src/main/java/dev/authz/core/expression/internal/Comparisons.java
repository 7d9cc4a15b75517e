package dev.authz.core.expression.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.security.Principal;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.TypeComparator;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.support.StandardTypeComparator;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Makes a comparison across types mean what it says. To SpEL an enum or a number never equals text, so {@code !=} would
 * always hold. Here text is read as the other side's type, and sides that can never be equal end the decision.
 *
 * @param strict false where "not equal" can only deny, and so needs no such end
 */
public record Comparisons(boolean strict) implements TypeComparator {
    public static final Comparisons STRICT = new Comparisons(true);
    public static final Comparisons TOLERANT = new Comparisons(false);

    private static final TypeComparator STANDARD = new StandardTypeComparator();
    // Reading a number takes time that grows with the square of its length.
    private static final int LONGEST_NUMBER = 1_000;
    private static final List<Class<?>> NAMED_BY_TEXT =
            List.of(Principal.class, Character.class, URL.class, URI.class, Locale.class, Currency.class, ZoneId.class);

    private enum Kind {
        TEXT,
        NUMBER,
        TRUTH,
        ENUM,
        ID,
        TIME,
        NAMED,
        OTHER;

        static Kind of(Class<?> type) {
            if (CharSequence.class.isAssignableFrom(type)) {
                return TEXT;
            }
            if (Number.class.isAssignableFrom(type)) {
                return NUMBER;
            }
            if (Enum.class.isAssignableFrom(type)) {
                return ENUM;
            }
            if (Temporal.class.isAssignableFrom(type)) {
                return TIME;
            }
            if (type == Boolean.class || type == UUID.class) {
                return type == UUID.class ? ID : TRUTH;
            }
            return (isAuthority(type) || NAMED_BY_TEXT.stream().anyMatch(named -> named.isAssignableFrom(type)))
                    ? NAMED
                    : OTHER;
        }

        boolean isScalar() {
            return this != NAMED && this != OTHER;
        }
    }

    /** Stands for a value that is of the right kind and equals nothing. */
    private static final Object UNEQUAL = new Object();

    /** What {@code ==} gives. */
    public static boolean areEqual(EvaluationContext context, @Nullable Object one, @Nullable Object other) {
        return (one instanceof String text && other instanceof String)
                ? text.equals(other)
                : Operator.equalityCheck(context, one, other);
    }

    /**
     * Whether values of these declared types can never be equal.
     *
     * @param literal the text of a side that is a literal
     */
    public static boolean areNeverEqual(Class<?> one, Class<?> other, @Nullable String literal) {
        if (!areMixed(one, other) || mayBeAnything(one) || mayBeAnything(other)) {
            return false;
        }
        if (Kind.of(one) != Kind.TEXT) {
            return Kind.of(other) != Kind.TEXT || areNeverEqual(other, one, literal);
        }
        return (literal != null || Kind.of(other) == Kind.OTHER) && read(Objects.toString(literal, ""), other) == null;
    }

    private static boolean mayBeAnything(Class<?> type) {
        boolean container = Iterable.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
        return type == Object.class
                || type == Void.class
                || type == Optional.class
                || type == Enum.class
                || (type.isInterface() && !container && Kind.of(type) != Kind.TEXT);
    }

    /** Whether one is text, a number or the like, and the other is of another kind. */
    static boolean areMixed(Class<?> one, Class<?> other) {
        return one != other
                && Kind.of(one) != Kind.of(other)
                && (Kind.of(one).isScalar() || Kind.of(other).isScalar());
    }

    static boolean canEqual(Object one, Object other) {
        return !areMixed(one.getClass(), other.getClass())
                || (aligned(one, other) != null && aligned(other, one) != null);
    }

    /** SpEL asks this only about {@code ==} and {@code !=}, and takes "no" for "not equal". */
    @Override
    public boolean canCompare(@Nullable Object left, @Nullable Object right) {
        if (left == null || right == null || !areMixed(left.getClass(), right.getClass())) {
            return STANDARD.canCompare(left, right);
        }
        Object one = aligned(left, right);
        Object other = aligned(right, left);
        if (strict && (one == null || other == null)) {
            throw new IllegalStateException(
                    "A " + left.getClass().getName() + " is compared with a "
                            + right.getClass().getName()
                            + " that it can never equal. Check the spelling of a constant, or compare a property such as the name");
        }
        return one != null && other != null && !UNEQUAL.equals(one) && !UNEQUAL.equals(other);
    }

    @Override
    public int compare(@Nullable Object left, @Nullable Object right) {
        if (left == null || right == null || !areMixed(left.getClass(), right.getClass())) {
            return STANDARD.compare(left, right);
        }
        return STANDARD.compare(
                Objects.requireNonNullElse(aligned(left, right), UNEQUAL),
                Objects.requireNonNullElse(aligned(right, left), UNEQUAL));
    }

    /** One side in a form that compares with the other's, or null if there is none. */
    private static @Nullable Object aligned(Object side, Object opposite) {
        Object value = content(side);
        Object other = content(opposite);
        if (value == null || other == null) {
            return UNEQUAL;
        }
        Kind kind = Kind.of(value.getClass());
        Kind otherKind = Kind.of(other.getClass());
        if (otherKind == Kind.TEXT && isAuthority(value.getClass())) {
            Method own = ClassUtils.getMethod(value.getClass(), "getAuthority");
            Method getter = ClassUtils.getInterfaceMethodIfPossible(own, value.getClass());
            return Objects.requireNonNullElse(ReflectionUtils.invokeMethod(getter, value), UNEQUAL);
        }
        if (kind == Kind.TEXT && isAuthority(other.getClass())) {
            return value.toString();
        }
        if (kind == Kind.TEXT) {
            Class<?> type = other instanceof Enum<?> constant ? constant.getDeclaringClass() : other.getClass();
            return read(value.toString(), type);
        }
        if (kind == Kind.NAMED && otherKind == Kind.TEXT) {
            return value instanceof Principal principal ? principal.getName() : value.toString();
        }
        return otherKind == kind || otherKind == Kind.TEXT ? value : null;
    }

    private static @Nullable Object content(Object value) {
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    /** Reads text as a handler's parameter of this type would be read. */
    private static @Nullable Object read(String text, Class<?> type) {
        Kind kind = Kind.of(type);
        try {
            return switch (kind) {
                case TEXT, NAMED -> text;
                case NUMBER -> text.length() > LONGEST_NUMBER ? null : number(text);
                case TIME -> type.getMethod("parse", CharSequence.class).invoke(null, text);
                case TRUTH, ID, ENUM ->
                    Objects.requireNonNullElse(
                            DefaultConversionService.getSharedInstance().convert(text, type), UNEQUAL);
                // The usual test for the anonymous principal, which is text where all others are objects.
                case OTHER -> text.equals(Authentication.anonymous().getName()) ? UNEQUAL : null;
            };
        } catch (ConversionException | NumberFormatException | ReflectiveOperationException unreadable) {
            // A word such as "me" may stand where an id does, but a name that is no constant is a slip.
            return kind == Kind.ENUM || kind == Kind.TIME ? null : UNEQUAL;
        }
    }

    private static Number number(String text) {
        try {
            return NumberUtils.parseNumber(text, BigInteger.class);
        } catch (NumberFormatException notWhole) {
            return NumberUtils.parseNumber(text, BigDecimal.class);
        }
    }

    private static boolean isAuthority(Class<?> type) {
        return Supertypes.include(type, "org.springframework.security.core.GrantedAuthority");
    }
}
