package dev.authz.boot.method.internal;

import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.method.internal.SecuredType;
import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Predicate;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.cache.interceptor.CacheAspectSupport;

/**
 * Places the checks among a proxy's advice: the check before the call, then the transaction, then the check of the
 * result, then the cache. A denied result is so rolled back, and a cached one is still checked. A fresh result is checked before it is cached. Advisor orders cannot
 * say this, since Spring gives transactions and caching the same one.
 */
final class AdviceOrder {
    private static final String TRANSACTIONS = "org.springframework.transaction.interceptor.TransactionInterceptor";
    private static final String JCACHE = "org.springframework.cache.jcache.interceptor.JCacheInterceptor";

    private AdviceOrder() {}

    static void insert(Advised proxy, SecuredType type, MethodSecurityInterceptor interceptor, boolean hasProviders) {
        proxy.addAdvisor(0, advisor(type, method -> true, interceptor));
        if (!hasProviders && type.methods().stream().noneMatch(SecuredMethod::checksResult)) {
            return;
        }
        List<Advisor> advisors = List.of(proxy.getAdvisors());
        int transaction = 0;
        for (int i = 0; i < advisors.size(); i++) {
            transaction = Supertypes.include(advisors.get(i).getAdvice().getClass(), TRANSACTIONS) ? i : transaction;
        }
        Predicate<Method> transactional =
                transaction == 0 ? method -> false : matcherOf(advisors.get(transaction), type.type());
        int position = transaction + 1;
        proxy.addAdvisor(
                position,
                advisor(type, method -> hasProviders || method.checksResult(), interceptor.afterCall(transactional)));
        for (Advisor outer : advisors.subList(0, transaction)) {
            if (isCache(outer)) {
                proxy.removeAdvisor(outer);
                proxy.addAdvisor(position, outer);
            }
        }
        Advisor[] ordered = proxy.getAdvisors();
        for (int i = ordered.length - 1; i >= 0; i--) {
            if (isCache(ordered[i])) {
                proxy.addAdvisor(
                        i + 1, advisor(type, SecuredMethod::checksResult, interceptor.beforeCaching(transactional)));
                return;
            }
        }
    }

    private static boolean isCache(Advisor advisor) {
        return advisor.getAdvice() instanceof CacheAspectSupport
                || Supertypes.include(advisor.getAdvice().getClass(), JCACHE);
    }

    private static Predicate<Method> matcherOf(Advisor advisor, Class<?> type) {
        return method -> advisor instanceof PointcutAdvisor pointcut
                && pointcut.getPointcut() != Pointcut.TRUE
                && pointcut.getPointcut().getMethodMatcher().matches(method, type);
    }

    private static Advisor advisor(SecuredType type, Predicate<SecuredMethod> wanted, MethodInterceptor advice) {
        return new DefaultPointcutAdvisor(
                new StaticMethodMatcherPointcut() {
                    @Override
                    public boolean matches(Method method, Class<?> targetClass) {
                        SecuredMethod secured = type.find(method);
                        return secured != null && wanted.test(secured);
                    }
                },
                advice);
    }
}
