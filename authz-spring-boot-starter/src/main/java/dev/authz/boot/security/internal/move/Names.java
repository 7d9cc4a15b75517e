package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MethodAndPattern;
import dev.authz.boot.unpublished.internal.Descriptions;
import java.util.stream.Collectors;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** Words for Spring Security's objects, by which their author knows them. */
final class Names {
    private Names() {}

    static String ofChain(ListableBeanFactory beans, SecurityFilterChain chain, int number) {
        return beans.getBeansOfType(SecurityFilterChain.class, false, false).entrySet().stream()
                .filter(bean -> bean.getValue().equals(chain))
                .map(bean -> "chain " + bean.getKey())
                .findFirst()
                .orElse(chain.getFilters().isEmpty() ? "ignoring()" : "chain " + number);
    }

    static String ofMatcher(RequestMatcher matcher, MatchedRequests matched) {
        if (matcher instanceof AnyRequestMatcher) {
            return "anyRequest()";
        }
        boolean ofBoot = matcher.getClass().getName().startsWith("org.springframework.boot.");
        String pairs = matched.pairs().stream().map(MethodAndPattern::toString).collect(Collectors.joining(", "));
        if (matched.isExact() && !ofBoot && !pairs.isEmpty()) {
            return pairs;
        }
        return ofBoot && matched.has(MatchedRequests.Trait.ENDPOINTS) ? matcher.toString() : of(matcher);
    }

    static String of(Object part) {
        return (part.getClass().isSynthetic() ? "a lambda in " : "") + Descriptions.of(part, 3);
    }
}
