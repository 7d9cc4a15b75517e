package dev.authz.boot.unpublished.internal;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.List;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;
import org.springframework.util.ClassUtils;

/** Recognises the wrapper through which one of Spring Security's chains answers the servlet API's questions about the user. */
public final class ChainRequests {
    private static final String PACKAGE = Library.SECURITY_PACKAGE + "web.servletapi.";

    private static final boolean PRESENT = ClassUtils.isPresent(
            Library.SECURITY_PACKAGE + "web.SecurityFilterChain", ChainRequests.class.getClassLoader());

    private static final Proof PROOF = Library.SECURITY.orWarn(
            "the class of its request wrapper",
            "After a forward or include, isUserInRole and getUserPrincipal answer as Spring Security does, without authz's role hierarchy and run-as.",
            () -> {
                SecurityContextHolderAwareRequestFilter filter = new SecurityContextHolderAwareRequestFilter();
                filter.afterPropertiesSet();
                List<Boolean> recognised = new ArrayList<>();
                filter.doFilter(
                        Proof.stub(HttpServletRequest.class, () -> {}),
                        Proof.stub(HttpServletResponse.class, () -> {}),
                        (request, response) -> recognised.add(isInPackage(request)));
                Proof.expect("recognising a wrapped request", List.of(true), recognised);
            });

    private ChainRequests() {}

    /** False for every request where Spring Security's web module is absent. */
    public static boolean isChainsView(ServletRequest request) {
        return PRESENT && PROOF.holds() && isInPackage(request);
    }

    private static boolean isInPackage(ServletRequest request) {
        return request.getClass().getName().startsWith(PACKAGE);
    }
}
