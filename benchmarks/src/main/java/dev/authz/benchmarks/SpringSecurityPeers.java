package dev.authz.benchmarks;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.ConfigAttribute;
import org.springframework.security.access.SecurityConfig;
import org.springframework.security.access.vote.AffirmativeBased;
import org.springframework.security.access.vote.RoleVoter;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.web.FilterInvocation;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.access.intercept.DefaultFilterInvocationSecurityMetadataSource;
import org.springframework.security.web.access.intercept.RequestMatcherDelegatingAuthorizationManager;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.RegexRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.web.util.ServletRequestPathUtils;

/** Spring Security's three ways to decide. Each parses the path once a request, and none pays for its firewall. */
@SuppressWarnings("deprecation")
final class SpringSecurityPeers {
    private SpringSecurityPeers() {}

    static Authentication[] callers() {
        return IntStream.range(0, Workload.ROLES)
                .mapToObj(i -> UsernamePasswordAuthenticationToken.authenticated(
                        Workload.nameOf(i),
                        null,
                        AuthorityUtils.createAuthorityList(Workload.authorityOf(i), "ROLE_USER")))
                .toArray(Authentication[]::new);
    }

    /** What {@code authorizeHttpRequests} builds, with its own managers or with expressions. */
    static Contender managers(List<Workload.Line> lines, boolean expressions) {
        GenericApplicationContext context = new GenericApplicationContext();
        context.registerBean("guard", Workload.Guard.class, Workload.Guard::new);
        context.refresh();
        DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
        handler.setApplicationContext(context);
        var builder = RequestMatcherDelegatingAuthorizationManager.builder();
        for (Workload.Line line : lines) {
            builder.add(
                    matcher(line),
                    expressions
                            ? WebExpressionAuthorizationManager.withExpressionHandler(handler)
                                    .expression(line.access())
                            : AuthorityAuthorizationManager.hasAuthority(line.authority()));
        }
        var manager = builder.build();
        Authentication[] callers = callers();
        return call -> {
            AuthorizationResult result = manager.authorize(() -> callers[call.caller()], parsed(call));
            return result != null && result.isGranted();
        };
    }

    /** With RoleVoter alone, which is quicker than its expression voter. A denial is an exception there. */
    static Contender voters(List<Workload.Line> lines) {
        LinkedHashMap<RequestMatcher, Collection<ConfigAttribute>> attributes = new LinkedHashMap<>();
        lines.forEach(line -> attributes.put(matcher(line), SecurityConfig.createList(line.authority())));
        var source = new DefaultFilterInvocationSecurityMetadataSource(attributes);
        var manager = new AffirmativeBased(List.of(new RoleVoter()));
        Authentication[] callers = callers();
        HttpServletResponse response = new MockHttpServletResponse();
        return call -> {
            FilterInvocation invocation = new FilterInvocation(parsed(call), response, (request, reply) -> {});
            try {
                manager.decide(callers[call.caller()], invocation, source.getAttributes(invocation));
                return true;
            } catch (AccessDeniedException denied) {
                return false;
            }
        };
    }

    private static HttpServletRequest parsed(Workload.Call call) {
        HttpServletRequest request = new BareRequest(call);
        ServletRequestPathUtils.parseAndCache(request);
        return request;
    }

    static RequestMatcher matcher(Workload.Line line) {
        if (line.pattern().indexOf("/**/") > 0) {
            // PathPattern has no ** in the middle.
            return new RegexRequestMatcher(line.pattern().replace("/**", "(?:/.*)?"), line.method());
        }
        return PathPatternRequestMatcher.withDefaults()
                .matcher(line.method() == null ? null : HttpMethod.valueOf(line.method()), line.pattern());
    }
}
