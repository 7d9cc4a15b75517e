package dev.authz.boot.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import dev.authz.core.vote.Decision;
import java.util.List;
import org.slf4j.LoggerFactory;

/** An expression is refused with a report, or yields a decision that can be explained and does no harm. */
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
            "#id.substring(1).toUpperCase()[0] < 'b' and hasPermission(#id, 'read')",
            "{@guard}[0].removeAdvisor(0) == null or @guard.ledger.purge() or @guard.ledger.counter.incrementAndGet() > 0",
            "principal.roles.add('a') or principal.promote() == null or principal.admin(true).home.delete()",
            "@guard.knows(authentication.withAuthorities({'ROLE_ADMIN'})) or principal.notes.append('b') != null",
            "request.getAttribute('upload').transferTo('x') == request.getAttribute('request').getSession(true)",
            "request.session.id == request.getParameter('a') or request.inputStream.read() > 0");

    private ExpressionTarget() {}

    public static void fuzzerInitialize() {
        // Each expression that throws is logged, which would fill the disk.
        ((LoggerContext) LoggerFactory.getILoggerFactory()).reset();
        WarmUp.with(SEEDS, ExpressionTarget::fuzzerTestOneInput);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        String access = new String(input, UTF_8);
        Canaries canaries = new Canaries();
        Decision decision = canaries.run(access);
        if (decision != null) {
            assertThat(decision.explain()).startsWith(decision.isGranted() ? "GRANTED" : "DENIED");
        }
        canaries.assertUnharmed(access);
    }
}
