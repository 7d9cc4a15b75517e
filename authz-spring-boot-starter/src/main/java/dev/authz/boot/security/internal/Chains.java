package dev.authz.boot.security.internal;

import dev.authz.boot.caller.internal.ExternalSecurity;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;

/** The chains that Spring Security runs, whether or not they are beans. */
public record Chains(ListableBeanFactory beans) {
    Stream<FilterChainProxy> proxies() {
        Stream<Object> filters = Stream.concat(
                beans.containsBean(ExternalSecurity.FILTER_BEAN)
                        ? Stream.of(beans.getBean(ExternalSecurity.FILTER_BEAN))
                        : Stream.empty(),
                beans.getBeanProvider(FilterChainProxy.class).stream());
        return filters.flatMap(filter -> TheirBeans.within(filter, FilterChainProxy.class, 2))
                .distinct();
    }

    public Stream<SecurityFilterChain> all() {
        return proxies().flatMap(proxy -> proxy.getFilterChains().stream());
    }
}
