package dev.authz.core.expression.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The built-in functions: their names, how many arguments they take, and what they lower to. */
enum Word {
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

    private static final Map<String, Word> BY_NAME = new LinkedHashMap<>();

    static {
        for (Word word : values()) {
            BY_NAME.put(word.spelling, word);
            BY_NAME.put(word.callForm, word);
        }
    }

    final int fewestArguments;
    final int mostArguments;
    final String spelling;
    private final String callForm;

    Word(int fewestArguments, int mostArguments, String spelling) {
        this(fewestArguments, mostArguments, spelling, spelling);
    }

    Word(int fewestArguments, int mostArguments, String spelling, String callForm) {
        this.fewestArguments = fewestArguments;
        this.mostArguments = mostArguments;
        this.spelling = spelling;
        this.callForm = callForm;
    }

    static @Nullable Word named(String name) {
        return BY_NAME.get(name);
    }

    static Set<String> names() {
        return Collections.unmodifiableSet(BY_NAME.keySet());
    }

    /** The authorities that these literal arguments name. */
    List<String> authorities(List<String> arguments, RoleHierarchy hierarchy) {
        return switch (this) {
            case HAS_AUTHORITY, HAS_ANY_AUTHORITY, HAS_ALL_AUTHORITIES -> arguments;
            case HAS_ROLE, HAS_ANY_ROLE, HAS_ALL_ROLES ->
                arguments.stream().map(hierarchy::role).toList();
            default -> List.of();
        };
    }

    /** The plain predicate for a call with literal arguments, or null if only SpEL can evaluate it. */
    @Nullable
    Term lower(List<String> arguments, RoleHierarchy hierarchy) {
        String call = spelling
                + arguments.stream()
                        .map(argument -> "'" + argument.replace("'", "''") + "'")
                        .collect(Collectors.joining(", ", "(", ")"));
        return switch (this) {
            case PERMIT_ALL -> Predicates.Constant.PERMIT_ALL;
            case DENY_ALL -> Predicates.Constant.DENY_ALL;
            case AUTHENTICATED -> new Predicates.SignIn(spelling, Authentication::isAuthenticated);
            case ANONYMOUS -> new Predicates.SignIn(spelling, Authentication::isAnonymous);
            case FULLY_AUTHENTICATED -> new Predicates.SignIn(spelling, Authentication::isFullyAuthenticated);
            case REMEMBER_ME -> new Predicates.SignIn(spelling, Authentication::isRememberMe);
            case HAS_AUTHORITY, HAS_ANY_AUTHORITY, HAS_ROLE, HAS_ANY_ROLE ->
                new Predicates.HoldsAny(call, authorities(arguments, hierarchy), hierarchy);
            case HAS_ALL_AUTHORITIES -> HAS_AUTHORITY.lowerEach(arguments, hierarchy);
            case HAS_ALL_ROLES -> HAS_ROLE.lowerEach(arguments, hierarchy);
            case HAS_IP_ADDRESS -> new Predicates.FromAddress(call, IpRange.parse(arguments.get(0)));
            case HAS_PERMISSION -> null;
        };
    }

    private Term lowerEach(List<String> arguments, RoleHierarchy hierarchy) {
        return new Logic.And(arguments.stream()
                .map(argument -> Objects.requireNonNull(lower(List.of(argument), hierarchy)))
                .toList());
    }
}
