package dev.authz.boot.security.internal;

import dev.authz.boot.servlet.internal.filter.AuthzFilter;
import dev.authz.core.analysis.Finding;
import dev.authz.core.method.internal.Calls;
import dev.authz.core.text.internal.Supertypes;
import jakarta.servlet.Filter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.switchuser.SwitchUserFilter;
import org.springframework.util.ClassUtils;

/** Finds the place for authorization among the filters of a chain. */
public final class ChainPlaces {
    private static final String THEIRS = "org.springframework.security.";
    // These count on URL rules having passed, and answer by themselves.
    private static final Pattern GUARDED = Pattern.compile(
            ".*\\.(SwitchUserFilter|WebAuthnRegistrationFilter|DefaultWebAuthnRegistrationPageGeneratingFilter)|.*\\.oauth2\\.server\\.authorization\\..*EndpointFilter");

    private ChainPlaces() {}

    /**
     * The place that the builder held, behind its own rules if they share it. A chain that no builder made has it at its own
     * rules, or else behind its exception translation and all that signs callers in.
     */
    static int ofRules(List<Filter> filters, int held) {
        if (held >= 0) {
            return held < filters.size() && decides(filters.get(held)) ? held + 1 : held;
        }
        int translation = lastOf(filters, ExceptionTranslationFilter.class::isInstance);
        int rules = IntStream.range(translation + 1, filters.size())
                .filter(i -> decides(filters.get(i)))
                .findFirst()
                .orElse(-1);
        if (rules >= 0) {
            return rules + 1;
        }
        return translation < 0 ? filters.size() : lastOf(filters, ChainPlaces::comesBeforeRules) + 1;
    }

    /** Names the application's filters whose side of the rules has to be guessed. */
    static List<Finding> doubtsAbout(String bean, List<Filter> filters) {
        int translation = lastOf(filters, ExceptionTranslationFilter.class::isInstance);
        if (translation < 0 || filters.stream().anyMatch(filter -> filter instanceof AuthzFilter || decides(filter))) {
            return List.of();
        }
        int place = ofRules(filters, -1);
        return IntStream.range(translation + 1, filters.size())
                .filter(i -> !filters.get(i).getClass().getName().startsWith(THEIRS))
                .mapToObj(
                        i -> new Finding(
                                Finding.Severity.WARNING,
                                "the bean " + bean,
                                filters.get(i).getClass().getName(),
                                (i < place
                                                ? "This filter runs before the rules, so they do not guard what it answers."
                                                : "This filter runs after the rules, so they do not see whom it signs in.")
                                        + " To choose its side, mark their place in the chain with an AuthorizationFilter that grants everything."))
                .toList();
    }

    private static boolean comesBeforeRules(Filter filter) {
        Set<String> types = Supertypes.namesOf(filter.getClass());
        return types.stream().noneMatch(GUARDED.asMatchPredicate())
                && (types.stream().anyMatch(type -> type.startsWith(THEIRS))
                        || Calls.callsAny(
                                ClassUtils.getUserClass(filter),
                                Pattern.compile(
                                        "org/springframework/security/.*\\.set(Authentication|(Deferred)?Context)\\(.*")));
    }

    private static int lastOf(List<Filter> filters, Predicate<Filter> test) {
        return IntStream.range(0, filters.size())
                .filter(i -> test.test(filters.get(i)))
                .max()
                .orElse(-1);
    }

    static boolean switchesUser(Filter filter) {
        return filter instanceof SwitchUserFilter;
    }

    /** Whether the filter holds URL rules of Spring Security's. */
    public static boolean decides(Filter filter) {
        return filter instanceof AuthorizationFilter
                || Supertypes.include(filter.getClass(), THEIRS + "web.access.intercept.FilterSecurityInterceptor");
    }

    /** The filter that would answer before the rules in a chain that was not joined, since it is no bean. */
    static Optional<Filter> unguardedIn(SecurityFilterChain chain) {
        List<Filter> filters = chain.getFilters();
        return filters.stream().anyMatch(AuthzFilter.class::isInstance)
                ? Optional.empty()
                : Stream.concat(
                                filters.stream().filter(ChainPlaces::switchesUser),
                                filters.stream().skip(ofRules(filters, -1)))
                        .findFirst();
    }
}
