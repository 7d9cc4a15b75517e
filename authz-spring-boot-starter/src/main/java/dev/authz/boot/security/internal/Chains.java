package dev.authz.boot.security.internal;

import dev.authz.boot.bridge.internal.Bridge;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.debug.DebugFilter;

/** The chains that Spring Security runs, whether or not they are beans. */
public record Chains(ListableBeanFactory beans) {
    Stream<FilterChainProxy> proxies() {
        Stream<Object> filters = Stream.concat(
                beans.containsBean(Bridge.FILTER_BEAN) ? Stream.of(beans.getBean(Bridge.FILTER_BEAN)) : Stream.empty(),
                beans.getBeanProvider(FilterChainProxy.class).stream());
        return filters.map(filter -> filter instanceof DebugFilter debug ? debug.getFilterChainProxy() : filter)
                .filter(FilterChainProxy.class::isInstance)
                .map(FilterChainProxy.class::cast)
                .distinct();
    }

    public Stream<SecurityFilterChain> all() {
        return proxies().flatMap(proxy -> proxy.getFilterChains().stream());
    }

    static <T> Stream<T> filtersIn(SecurityFilterChain chain, Class<T> type) {
        return chain.getFilters().stream().filter(type::isInstance).map(type::cast);
    }
}
