package dev.authz.benchmarks;

import dev.authz.core.identity.Authentication;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.shiro.web.filter.mgt.PathMatchingFilterChainResolver;
import org.casbin.jcasbin.main.Enforcer;
import org.casbin.jcasbin.model.Model;
import org.springframework.mock.web.MockHttpServletResponse;

/** Shiro and jCasbin, for rules without methods or variables. */
final class OtherPeers {
    private OtherPeers() {}

    /** Shiro finds the chain. Its one filter then looks in a set, which spares Shiro its Subject and realm. */
    static Contender shiro(List<Workload.Line> lines) {
        PathMatchingFilterChainResolver resolver = new PathMatchingFilterChainResolver();
        Authentication[] callers = Authz.callers();
        Authentication[] current = new Authentication[1];
        boolean[] reached = new boolean[1];
        for (int role = 0; role < Workload.ROLES; role++) {
            String authority = Workload.authorityOf(role);
            resolver.getFilterChainManager()
                    .addFilter(
                            authority, (request, response, chain) -> reached[0] = current[0].holdsDirectly(authority));
        }
        lines.forEach(line -> resolver.getFilterChainManager().addToChain(line.pattern(), line.authority()));
        HttpServletResponse response = new MockHttpServletResponse();
        return call -> {
            HttpServletRequest request = new BareRequest(call);
            current[0] = callers[call.caller()];
            reached[0] = false;
            resolver.getChain(request, response, (passed, reply) -> {}).doFilter(request, response);
            return reached[0];
        };
    }

    /** Its cheapest matcher, without logging or role links: the subject is the authority itself. */
    static Contender casbin(List<Workload.Line> lines) {
        Enforcer enforcer = new Enforcer(Model.newModelFromString("""
                [request_definition]
                r = sub, obj
                [policy_definition]
                p = sub, obj
                [policy_effect]
                e = some(where (p.eft == allow))
                [matchers]
                m = r.sub == p.sub && keyMatch(r.obj, p.obj)
                """));
        enforcer.enableLog(false);
        lines.forEach(
                line -> enforcer.addPolicy(line.authority(), line.pattern().replace("**", "*")));
        List<String> subjects = IntStream.range(0, Workload.ROLES)
                .mapToObj(Workload::authorityOf)
                .toList();
        return call -> enforcer.enforce(
                subjects.get(call.caller()), URI.create(call.uri()).getPath());
    }
}
