package dev.authz.boot.method.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.internal.Pipeline;
import dev.authz.core.method.internal.InterceptedCall;
import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.method.internal.SecuredType;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.KotlinDetector;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.interceptor.TransactionAspectSupport;

/** Has each call of one bean's secured methods decided. */
final class MethodSecurityInterceptor implements MethodInterceptor {
    private static final String CALL = InterceptedCall.class.getName();

    private final SecuredType type;
    private final SecuredBeans secured;
    private final ListableBeanFactory beans;
    private final Map<Method, Plan> plans = new ConcurrentHashMap<>();

    /** All that a call needs, gathered at the first one. By then the voters, which may use this very bean, exist. */
    private record Plan(SecuredMethod.Checks checks, Pipeline pipeline, boolean checksAfter, boolean suspends) {}

    MethodSecurityInterceptor(SecuredType type, SecuredBeans secured, ListableBeanFactory beans) {
        this.type = type;
        this.secured = secured;
        this.beans = beans;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        Plan plan = planOf(invocation.getMethod());
        SecuredMethod.Checks checks = plan.checks();
        Pipeline pipeline = plan.pipeline();
        InterceptedCall call = new InterceptedCall(
                invocation.getMethod(), invocation.getThis(), invocation.getArguments(), CallerScope.current());
        if (!call.hasCaller() && !checks.open()) {
            throw pipeline.noCaller(call, checks.all().get(0));
        }
        for (int i = 0; i < checks.before().size(); i++) {
            pipeline.enforce(call, checks.before().get(i));
        }
        if (plan.checksAfter()) {
            ((ProxyMethodInvocation) invocation).setUserAttribute(CALL, call);
        }
        return pipeline.proceed(call, checks.attributes(), invocation::proceed);
    }

    /** Throws if a check that reads no argument denies. A grant is left for the call itself to decide and announce. */
    void denyWithoutArguments(Method method, @Nullable Object target, boolean onlyCertain) {
        Supplier<Authentication> caller = CallerScope.current();
        if (caller == null || (!plans.containsKey(method) && type.find(method) == null)) {
            return;
        }
        Plan plan = planOf(method);
        Engine engine = plan.pipeline().engine();

        // A voter of the application's may grant by an argument.
        if (plan.checks().open()
                || (onlyCertain
                        && (engine.hasOwnManager() || !engine.ownVoters().isEmpty()))) {
            return;
        }
        for (Requirement check : plan.checks().before()) {
            InterceptedCall call = new InterceptedCall(method, target, null, caller);
            if (onlyCertain
                    ? engine.foresee(check, call.getCaller()) == Truth.FALSE
                    : check.getAttributes().stream().noneMatch(Engine::readsVariables)) {
                Decision decision = Rehearsal.of(() -> engine.decide(call, check));
                if (!decision.isGranted() && !call.missedArguments()) {
                    plan.pipeline().enforce(decision);
                }
            }
        }
    }

    /** The check of the result, which stands inside the transaction and outside the cache. */
    MethodInterceptor afterCall(Predicate<Method> transactional) {
        return invocation -> checkResult(invocation, transactional, true);
    }

    /** Judges a fresh result inside the cache, so that a denied one is not stored. */
    MethodInterceptor beforeCaching(Predicate<Method> transactional) {
        return invocation -> checkResult(invocation, transactional, false);
    }

    private @Nullable Object checkResult(MethodInvocation invocation, Predicate<Method> transactional, boolean last)
            throws Throwable {
        Plan plan = planOf(invocation.getMethod());
        if (!plan.checksAfter()) {
            return invocation.proceed();
        }
        InterceptedCall call =
                (InterceptedCall) Objects.requireNonNull(((ProxyMethodInvocation) invocation).getUserAttribute(CALL));
        Runnable rollBack = () -> {
            if (transactional.test(invocation.getMethod())) {
                Transactions.rollBack();
            }
        };
        return new ResultCheck(plan.pipeline(), plan.checks(), call, last, rollBack)
                .around(invocation, plan.suspends());
    }

    private Plan planOf(Method method) {
        Plan plan = plans.get(method);
        if (plan == null) {
            Faults faults = new Faults();
            faults.addAll(beans.getBean(Settings.class).faults());
            faults.addAll(type.faults());
            faults.throwIfAny();
            SecuredMethod.Checks checks = secured.checks(Objects.requireNonNull(type.find(method)));
            Pipeline pipeline = beans.getBean(Pipeline.class);
            // A call from a constructor or an init method may come before the bean that knows its caller is made.
            beans.getBean(Bridge.class);
            plan = new Plan(
                    checks,
                    pipeline,
                    checks.after() != null || pipeline.hasProviders(),
                    KotlinDetector.isSuspendingFunction(method));
            plans.put(method, plan);
        }
        return plan;
    }

    /** A class of its own, so that spring-tx is loaded only where it is in use. */
    private static final class Transactions {
        /** The exception alone would not do for a method that says noRollbackFor. */
        static void rollBack() {
            try {
                TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
            } catch (NoTransactionException reactive) {
                // A reactive transaction has not begun by the time its method returns.
            }
        }
    }

    boolean enforces(SecuredType other) {
        return other.type().isAssignableFrom(type.type());
    }
}
