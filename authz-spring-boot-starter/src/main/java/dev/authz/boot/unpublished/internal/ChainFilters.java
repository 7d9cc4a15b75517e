package dev.authz.boot.unpublished.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.authentication.DelegatingAuthenticationEntryPoint;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** Reads the settings that the filters of one of Spring Security's chains have no getters for. */
public final class ChainFilters {
    private static final Proof PREFIX = Library.SECURITY.orWarn(
            "the role prefix of SecurityContextHolderAwareRequestFilter",
            "Its URL rules that ask the request for the user or a role cannot be imported.",
            () -> {
                SecurityContextHolderAwareRequestFilter filter = new SecurityContextHolderAwareRequestFilter();
                filter.setRolePrefix("P_");
                Proof.expect("a filter", "P_", prefixOf(filter));
            });

    @SuppressWarnings("removal") // Spring Security 6.5 has no builder for it.
    private static final Proof LOGIN = Library.SECURITY.orWarn(
            "the delegates of DelegatingAuthenticationEntryPoint",
            "Start-up may not warn of a login page that the rules deny.",
            () -> {
                LinkedHashMap<RequestMatcher, AuthenticationEntryPoint> delegates = new LinkedHashMap<>();
                delegates.put(AnyRequestMatcher.INSTANCE, new LoginUrlAuthenticationEntryPoint("/in"));
                Proof.expect(
                        "an entry point", List.of("/in"), pagesOf(new DelegatingAuthenticationEntryPoint(delegates)));
            });

    private ChainFilters() {}

    /** What {@code isUserInRole} puts before a role. Empty if it cannot be read. */
    public static Optional<String> rolePrefixOf(SecurityContextHolderAwareRequestFilter filter) {
        return PREFIX.holds() ? Optional.ofNullable(prefixOf(filter)) : Optional.empty();
    }

    private static @Nullable String prefixOf(SecurityContextHolderAwareRequestFilter filter) {
        return (String) new DirectFieldAccessor(filter).getPropertyValue("rolePrefix");
    }

    /** The URLs to which the filter may redirect a caller who has to sign in. */
    public static List<String> loginPagesOf(ExceptionTranslationFilter filter) {
        return LOGIN.holds() ? pagesOf(filter.getAuthenticationEntryPoint()) : List.of();
    }

    private static List<String> pagesOf(Object entryPoint) {
        return HeldObjects.within(entryPoint, LoginUrlAuthenticationEntryPoint.class, 4)
                .map(LoginUrlAuthenticationEntryPoint::getLoginFormUrl)
                .toList();
    }
}
