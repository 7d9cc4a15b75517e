package dev.authz.boot.unpublished.internal;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.util.ReflectionUtils;

/** Asks a routing data source which of its targets it would use now. The method for that is protected. */
public final class RoutingDataSources {
    private static final Proof PROOF = Library.JDBC.orRefuse(
            "the method AbstractRoutingDataSource.determineTargetDataSource",
            "Rules would be published outside your transaction, and so would stay in force after a rollback.",
            () -> {
                DataSource target = new SimpleDriverDataSource();
                AbstractRoutingDataSource router = new AbstractRoutingDataSource() {
                    @Override
                    protected Object determineCurrentLookupKey() {
                        return "key";
                    }
                };
                router.setTargetDataSources(Map.of("key", target));
                router.afterPropertiesSet();
                Proof.expect("a router with one target", target, choiceOf(router));
            });

    private RoutingDataSources() {}

    /** Stops start-up, so that the failure does not wait for the first transaction. */
    public static void prove() {
        PROOF.require();
    }

    public static @Nullable DataSource targetOf(AbstractRoutingDataSource router) {
        PROOF.require();
        return choiceOf(router);
    }

    private static @Nullable DataSource choiceOf(AbstractRoutingDataSource router) {
        Method choice = Objects.requireNonNull(
                ReflectionUtils.findMethod(AbstractRoutingDataSource.class, "determineTargetDataSource"),
                "there is no such method");
        ReflectionUtils.makeAccessible(choice);
        return (DataSource) ReflectionUtils.invokeMethod(choice, router);
    }
}
