package dev.authz.boot.security.internal.move;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.security.internal.ChainPlaces;
import dev.authz.boot.security.internal.Chains;
import dev.authz.boot.servlet.internal.decision.ObservingFilter;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.text.internal.Text;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;

/** While observing, puts a filter on each side of a chain's rules, through which their answers are seen. */
record ChainWatch(ListableBeanFactory beans, Settings settings, ObservingFilter observer) implements StartupStep {
    private static final Log log = LogFactory.getLog(ChainWatch.class);

    @Override
    public void check(Faults faults) {}

    @Override
    public void passed() {
        if (settings.observing()) {
            try {
                new Chains(beans).all().forEach(this::watch);
            } catch (RuntimeException | LinkageError e) {
                log.warn(
                        "authz cannot watch Spring Security's chains, so their denials are neither logged nor compared with a candidate. "
                                + Text.failure(e));
            }
        }
    }

    /** The list is the one that the chain runs, unless the chain is of a class of the application's. */
    private void watch(SecurityFilterChain chain) {
        List<Filter> filters = chain.getFilters();
        int[] deciding = IntStream.range(0, filters.size())
                .filter(i -> ChainPlaces.decides(filters.get(i)))
                .toArray();
        if (deciding.length == 0) {
            return;
        }
        if (!(chain instanceof DefaultSecurityFilterChain)) {
            log.warn(
                    "authz cannot watch " + chain.getClass().getName()
                            + ", so its denials are neither logged nor compared with a candidate. Declare it as a DefaultSecurityFilterChain.");
            return;
        }
        filters.add(deciding[deciding.length - 1] + 1, new AfterRules(observer));
        filters.add(deciding[0], new BeforeRules(observer));
    }

    private record BeforeRules(ObservingFilter observer) implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            observer.beforeRules(request, response, chain);
        }
    }

    private record AfterRules(ObservingFilter observer) implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            observer.afterRules(request, response, chain);
        }
    }
}
