package dev.authz.core.expression.internal.syntax;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The built-in functions: their names, how many arguments they take, and the conditions that they stand for. */
public enum BuiltInFunction {
    PERMIT_ALL(0, 0, "permitAll"),
    DENY_ALL(0, 0, "denyAll"),
    AUTHENTICATED(0, 0, "authenticated", "isAuthenticated"),
    ANONYMOUS(0, 0, "anonymous", "isAnonymous"),
    FULLY_AUTHENTICATED(0, 0, "fullyAuthenticated", "isFullyAuthenticated"),
    REMEMBER_ME(0, 0, "rememberMe", "isRememberMe"),
    HAS_AUTHORITY(1, 1, "hasAuthority"),
    HAS_ANY_AUTHORITY(1, Integer.MAX_VALUE, "hasAnyAuthority"),
    HAS_ALL_AUTHORITIES(1, Integer.MAX_VALUE, "hasAllAuthorities"),
    HAS_ROLE(1, 1, "hasRole"),
    HAS_ANY_ROLE(1, Integer.MAX_VALUE, "hasAnyRole"),
    HAS_ALL_ROLES(1, Integer.MAX_VALUE, "hasAllRoles"),
    HAS_IP_ADDRESS(1, 1, "hasIpAddress"),
    HAS_PERMISSION(2, 3, "hasPermission");

    private static final Map<String, BuiltInFunction> BY_NAME = new LinkedHashMap<>();

    static {
        for (BuiltInFunction word : values()) {
            BY_NAME.put(word.spelling, word);
            BY_NAME.put(word.callForm, word);
        }
    }

    public final int fewestArguments;
    public final int mostArguments;
    private final String spelling;
    private final String callForm;

    BuiltInFunction(int fewestArguments, int mostArguments, String spelling) {
        this(fewestArguments, mostArguments, spelling, spelling);
    }

    BuiltInFunction(int fewestArguments, int mostArguments, String spelling, String callForm) {
        this.fewestArguments = fewestArguments;
        this.mostArguments = mostArguments;
        this.spelling = spelling;
        this.callForm = callForm;
    }

    public static @Nullable BuiltInFunction named(String name) {
        return BY_NAME.get(name);
    }

    public static Set<String> names() {
        return Collections.unmodifiableSet(BY_NAME.keySet());
    }

    /** The authorities that these literal arguments name. */
    public List<String> authorities(List<String> arguments, RoleHierarchy hierarchy) {
        if (takesRoles()) {
            return arguments.stream().map(hierarchy::role).toList();
        }
        return namesAuthorities() ? arguments : List.of();
    }

    /** Whether its arguments are roles, which get the role prefix. */
    public boolean takesRoles() {
        return this == HAS_ROLE || this == HAS_ANY_ROLE || this == HAS_ALL_ROLES;
    }

    public boolean namesAuthorities() {
        return takesRoles() || this == HAS_AUTHORITY || this == HAS_ANY_AUTHORITY || this == HAS_ALL_AUTHORITIES;
    }

    boolean readsCaller() {
        return this != PERMIT_ALL && this != DENY_ALL && this != HAS_IP_ADDRESS;
    }

    public boolean takes(int arguments) {
        return arguments >= fewestArguments && arguments <= mostArguments;
    }

    /** A call with these string literals, in its one spelling. */
    public String spelledWith(List<String> arguments) {
        return arguments.isEmpty()
                ? spelling
                : arguments.stream()
                        .map(argument -> "'" + argument.replace("'", "''") + "'")
                        .collect(Collectors.joining(", ", spelling + "(", ")"));
    }

    /** A call stays opaque if an argument is computed, or if it has a fault, which the check at load then reports. */
    Condition conditionFor(Operand.FunctionCall call) {
        List<String> literals = Operand.textsAmong(call.arguments());
        if (literals.size() < call.arguments().size() || !takes(literals.size())) {
            return new Condition.Opaque(call);
        }
        return switch (this) {
            case PERMIT_ALL, DENY_ALL -> new Condition.Constant(this == PERMIT_ALL);
            case AUTHENTICATED -> new Condition.SignIn(call, Authentication::isAuthenticated);
            case ANONYMOUS -> new Condition.SignIn(call, Authentication::isAnonymous);
            case FULLY_AUTHENTICATED -> new Condition.SignIn(call, Authentication::isFullyAuthenticated);
            case REMEMBER_ME -> new Condition.SignIn(call, Authentication::isRememberMe);
            case HAS_AUTHORITY, HAS_ANY_AUTHORITY, HAS_ROLE, HAS_ANY_ROLE -> new Condition.HoldsAny(call);
            case HAS_ALL_AUTHORITIES -> HAS_AUTHORITY.forEachArgument(call);
            case HAS_ALL_ROLES -> HAS_ROLE.forEachArgument(call);
            case HAS_IP_ADDRESS -> fromAddress(call, literals.get(0));
            case HAS_PERMISSION -> new Condition.Opaque(call);
        };
    }

    private Condition forEachArgument(Operand.FunctionCall call) {
        return new Condition.And(call.arguments().stream()
                .map(name -> conditionFor(new Operand.FunctionCall(this, call.name(), List.of(name), call.source())))
                .toList());
    }

    private static Condition fromAddress(Operand.FunctionCall call, String range) {
        try {
            return new Condition.FromAddress(call, IpRange.parse(range));
        } catch (IllegalArgumentException notARange) {
            return new Condition.Opaque(call);
        }
    }
}
