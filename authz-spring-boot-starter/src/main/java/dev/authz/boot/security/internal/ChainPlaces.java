package dev.authz.boot.security.internal;

import dev.authz.boot.servlet.internal.filter.AuthzFilter;
import dev.authz.boot.unpublished.internal.Library;
import dev.authz.boot.unpublished.internal.OlderRules;
import dev.authz.core.analysis.Finding;
import dev.authz.core.method.internal.Calls;
import dev.authz.core.text.internal.Supertypes;
import jakarta.servlet.Filter;
import java.util.ArrayList;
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
    // These count on URL rules having passed, and answer by themselves.
    private static final Pattern GUARDED = Pattern.compile(
            ".*\\.(SwitchUserFilter|WebAuthnRegistrationFilter|DefaultWebAuthnRegistrationPageGeneratingFilter)|.*\\.oauth2\\.server\\.authorization\\..*EndpointFilter");
    private static final Pattern SETS_CALLER =
            Pattern.compile("org/springframework/security/.*\\.set(Authentication|(Deferred)?Context)\\(.*");
    private static final String MARK_THE_PLACE =
            " To choose its side, mark their place in the chain with an AuthorizationFilter that grants everything.";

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
        for (int i = translation + 1; i < filters.size(); i++) {
            if (decides(filters.get(i))) {
                return i + 1;
            }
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
        List<Finding> doubts = new ArrayList<>();
        for (int i = translation + 1; i < filters.size(); i++) {
            Filter filter = filters.get(i);
            if (!Library.isSpringSecuritys(filter)) {
                String side = i < place
                        ? "This filter runs before the rules, so they do not guard what it answers."
                        : "This filter runs after the rules, so they do not see whom it signs in.";
                doubts.add(SecurityBeans.warning(bean, filter.getClass().getName(), side + MARK_THE_PLACE));
            }
        }
        return doubts;
    }

    private static boolean comesBeforeRules(Filter filter) {
        Set<String> types = Supertypes.namesOf(filter.getClass());
        return types.stream().noneMatch(GUARDED.asMatchPredicate())
                && (types.stream().anyMatch(type -> type.startsWith(Library.SECURITY_PACKAGE))
                        || Calls.callsAny(ClassUtils.getUserClass(filter), SETS_CALLER));
    }

    private static int lastOf(List<Filter> filters, Predicate<Filter> test) {
        return IntStream.range(0, filters.size())
                .filter(i -> test.test(filters.get(i)))
                .max()
                .orElse(-1);
    }

    /** Whether the filter holds URL rules of Spring Security's. */
    public static boolean decides(Filter filter) {
        return filter instanceof AuthorizationFilter || Supertypes.include(filter.getClass(), OlderRules.FILTER);
    }

    /** Names the filter that would answer before the rules in a chain that was not joined, since it is no bean. */
    static Optional<Finding> unguardedIn(SecurityFilterChain chain) {
        List<Filter> filters = chain.getFilters();
        if (filters.stream().anyMatch(AuthzFilter.class::isInstance)) {
            return Optional.empty();
        }
        String place = chain.getClass().getName();
        String message =
                "This filter would answer before the rules are asked, since its chain is no bean and authz cannot join it. Declare the SecurityFilterChain as a bean.";
        Stream<Filter> switching = filters.stream().filter(SwitchUserFilter.class::isInstance);
        return Stream.concat(switching, filters.stream().skip(ofRules(filters, -1)))
                .findFirst()
                .map(filter -> new Finding(
                        Finding.Severity.ERROR, place, filter.getClass().getName(), message));
    }
}
