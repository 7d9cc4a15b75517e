package dev.authz.boot.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import dev.authz.core.Authorizer;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.Rule;
import java.util.List;
import org.slf4j.LoggerFactory;

/** An expression is refused with a report, or loads and yields decisions that can be explained. */
public final class ExpressionTarget {
    static final List<String> SEEDS = List.of(
            "hasRole('A') and not (anonymous or hasAnyAuthority('a', \"b\")) || !isRememberMe()",
            "#id == authentication.name ? permitAll : denyAll",
            "@guard.allows(#id, 1 + 2 * 3 % 4 ^ 2) && principal != null",
            "hasIpAddress('127.0.0.0/8') or hasIpAddress('::ffff:127.0.0.1/128') or hasIpAddress(#id)",
            "{1, 2L, 0x3, 4.5e1f}.?[#this > 1].![#this].size() between {1, 3}",
            "{a: 'b'}['a']?.length() ge 1 and (#id ?: 'x') matches '[a-z]+'",
            "hasAllRoles('A', #id) or authentication.authorities.^[true] instanceof T(String)",
            "new int[]{1}[0]++ > -1 or (#id = &guard) or #f(#root)",
            "#id.substring(1).toUpperCase()[0] < 'b' and hasPermission(#id, 'read')");

    private static final List<Authentication> CALLERS =
            List.of(Authentication.anonymous(), Authentication.of("lisi", "ROLE_A", "a"));

    /** The bean that expressions may call. */
    public static final class Guard {
        public boolean allows(String name, int level) {
            return name.length() > level;
        }
    }

    private ExpressionTarget() {}

    public static void fuzzerInitialize() {
        // Each expression that throws is logged, which would fill the disk.
        ((LoggerContext) LoggerFactory.getILoggerFactory()).reset();
        WarmUp.with(SEEDS, ExpressionTarget::fuzzerTestOneInput);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        Authorizer authorizer;
        try {
            authorizer = Authorizer.builder()
                    .bean("guard", new Guard())
                    .rule(Rule.path("/{id}").access(new String(input, UTF_8)))
                    .build();
        } catch (InvalidConfigurationException refusal) {
            assertThat(refusal.getFindings()).isNotEmpty();
            return;
        }
        for (Authentication caller : CALLERS) {
            Decision decision = authorizer.decide("GET", "/lisi", caller, "127.0.0.1");
            assertThat(decision.explain()).startsWith(decision.isGranted() ? "GRANTED" : "DENIED");
        }
    }
}
