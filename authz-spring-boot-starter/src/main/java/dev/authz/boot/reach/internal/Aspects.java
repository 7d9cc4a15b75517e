package dev.authz.boot.reach.internal;

import dev.authz.boot.code.internal.Body;
import dev.authz.boot.code.internal.CodeBase;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.aspectj.AbstractAspectJAdvice;
import org.springframework.aop.framework.Advised;
import org.springframework.util.ClassUtils;

/** The application's own advice around the methods of a bean. */
final class Aspects {
    private static final boolean ASPECTJ =
            ClassUtils.isPresent("org.aspectj.weaver.Advice", Aspects.class.getClassLoader());

    /**
     * One piece of advice.
     *
     * @param body null for a lambda
     * @param transparent whether it always calls the method, and lets a denial through
     */
    record Applied(Class<?> type, @Nullable Body body, boolean transparent) {}

    private final CodeBase code;
    private final Map<List<Object>, List<Applied>> known = new HashMap<>();

    Aspects(CodeBase code) {
        this.code = code;
    }

    List<Applied> around(Target target, Method method) {
        return !(target.bean() instanceof Advised proxy)
                ? List.of()
                : known.computeIfAbsent(
                        List.of(target, method),
                        unused -> Arrays.stream(proxy.getAdvisors())
                                .filter(advisor -> !(advisor instanceof PointcutAdvisor some)
                                        || some.getPointcut().getMethodMatcher().matches(method, target.type()))
                                .flatMap(advisor -> codeOf(advisor.getAdvice()))
                                .toList());
    }

    boolean anyOn(Target target) {
        return target.bean() instanceof Advised proxy
                && Arrays.stream(proxy.getAdvisors())
                        .anyMatch(
                                advisor -> codeOf(advisor.getAdvice()).findAny().isPresent());
    }

    private Stream<Applied> codeOf(Object advice) {
        Method annotated = ASPECTJ ? AspectJ.methodOf(advice) : null;
        Class<?> type = annotated != null ? annotated.getDeclaringClass() : ClassUtils.getUserClass(advice);
        boolean surrounds = annotated != null
                ? advice.getClass().getSimpleName().contains("Around")
                : advice instanceof MethodInterceptor;
        if (type.isHidden() && code.isOwn(type)) {
            return Stream.of(new Applied(type, null, false));
        }
        return code.bodiesOf(type)
                .filter(body -> annotated != null
                        ? body.signature().equals(Body.signatureOf(annotated))
                        : body.name().matches("invoke|before|after(Returning|Throwing)"))
                .map(body -> new Applied(
                        type,
                        body,
                        !surrounds
                                || body.sites().stream()
                                        .anyMatch(site -> site.name().equals("proceed") && site.always())));
    }

    /** Apart, so that AspectJ is loaded only where it is present. */
    private static final class AspectJ {
        static @Nullable Method methodOf(Object advice) {
            return advice instanceof AbstractAspectJAdvice aspect ? aspect.getAspectJAdviceMethod() : null;
        }
    }
}
