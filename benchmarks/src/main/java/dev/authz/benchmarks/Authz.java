package dev.authz.benchmarks;

import dev.authz.core.Authorizer;
import dev.authz.core.identity.Authentication;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.stream.IntStream;

/** authz, through its public API. */
final class Authz {
    private static final Workload.Guard GUARD = new Workload.Guard();

    private Authz() {}

    static Authorizer load(List<Workload.Line> lines) {
        Authorizer.Builder builder = Authorizer.builder().bean("guard", GUARD);
        for (Workload.Line line : lines) {
            Rule rule = Rule.path(line.pattern()).access(line.access());
            builder.rule(line.method() == null ? rule : rule.method(line.method()));
        }
        return builder.build();
    }

    static Authentication[] callers() {
        return IntStream.range(0, Workload.ROLES)
                .mapToObj(i -> Authentication.of(Workload.nameOf(i), Workload.authorityOf(i), "ROLE_USER"))
                .toArray(Authentication[]::new);
    }

    static Contender contender(List<Workload.Line> lines) {
        Authorizer authorizer = load(lines);
        Authentication[] callers = callers();
        return call -> authorizer
                .decide(call.method(), call.uri(), callers[call.caller()])
                .isGranted();
    }
}
