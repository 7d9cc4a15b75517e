package dev.authz.boot.test;

import dev.authz.boot.servlet.internal.request.TestCaller;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.CallerScope;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.TestExecutionListener;

/** Applies {@link WithCaller} from before a test's set-up methods until after its tear-down methods. */
final class WithCallerListener implements TestExecutionListener, Ordered {
    private static final String APPLIED = WithCallerListener.class.getName();

    /** After dependency injection, and before a test's transaction and SQL scripts. */
    @Override
    public int getOrder() {
        return 3_500;
    }

    @Override
    public void beforeTestMethod(TestContext test) {
        WithCaller written = AnnotatedElementUtils.findMergedAnnotation(test.getTestMethod(), WithCaller.class);
        written = written != null
                ? written
                : TestContextAnnotationUtils.findMergedAnnotation(test.getTestClass(), WithCaller.class);
        if (written == null) {
            return;
        }
        RoleHierarchy hierarchy = test.getApplicationContext()
                .getBeanProvider(RoleHierarchy.class)
                .getIfAvailable(RoleHierarchy::of);
        List<String> authorities = new ArrayList<>(List.of(written.authorities()));
        Stream.of(written.roles()).map(hierarchy::role).forEach(authorities::add);
        Authentication caller = Authentication.of(written.name(), authorities);
        TestCaller.setForThread(caller);
        CallerScope.swap(() -> caller);
        test.setAttribute(APPLIED, true);
    }

    @Override
    public void afterTestMethod(TestContext test) {
        if (test.removeAttribute(APPLIED) != null) {
            TestCaller.setForThread(null);
            CallerScope.swap(null);
        }
    }
}
