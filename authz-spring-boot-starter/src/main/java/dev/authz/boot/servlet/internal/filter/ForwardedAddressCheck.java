package dev.authz.boot.servlet.internal.filter;

import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.core.analysis.Finding;
import dev.authz.core.policy.internal.Policy;
import jakarta.servlet.ServletContext;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.cloud.CloudPlatform;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.filter.ForwardedHeaderFilter;

/** Warns where a rule tests the client's address, and the server takes that address from a header that the client can write. */
record ForwardedAddressCheck(WebApplicationContext context) implements PolicyCheck {
    private static final Pattern READS_ADDRESS = Pattern.compile("hasIpAddress|[rR]emote(Addr|Host)");
    private static final String DANGER =
            " takes the first forwarded address for the client's, and a proxy only appends to what the client sent."
                    + " Unless your proxy replaces X-Forwarded-For and Forwarded, any client can claim any address. On Tomcat, set server.forward-headers-strategy to native, and server.tomcat.remoteip.internal-proxies to your proxies alone.";

    @Override
    public List<Finding> check(Policy policy) {
        String trustingComponent = trustingComponent();
        if (trustingComponent == null) {
            return List.of();
        }
        String message = trustingComponent + DANGER;
        return policy.rules().rules().stream()
                .flatMap(rule -> Stream.ofNullable(rule.draft().access()))
                .filter(access -> READS_ADDRESS.matcher(access.text()).find())
                .map(access ->
                        new Finding(Finding.Severity.WARNING, access.place(), "access: " + access.text(), message))
                .toList();
    }

    private @Nullable String trustingComponent() {
        if (context.getBeanNamesForType(ForwardedHeaderFilter.class).length > 0
                || context.getBeanProvider(FilterRegistrationBean.class).stream()
                        .anyMatch(each -> each.isEnabled() && each.getFilter() instanceof ForwardedHeaderFilter)) {
            return "ForwardedHeaderFilter, which forward-headers-strategy: framework turns on,";
        }
        // Boot chooses native by itself on a cloud platform.
        CloudPlatform cloud = CloudPlatform.getActive(context.getEnvironment());
        String usual = cloud != null && cloud.isUsingForwardHeaders() ? "native" : "none";
        String strategy = context.getEnvironment().getProperty("server.forward-headers-strategy", usual);
        ServletContext container = context.getServletContext();
        String server = container == null ? "" : container.getServerInfo();
        return strategy.equalsIgnoreCase("native") && server.matches("(?i)(jetty|undertow).*")
                ? "With forward-headers-strategy: native, " + server
                : null;
    }
}
