package dev.authz.boot.actuate.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.reach.internal.Foresight;
import dev.authz.boot.reach.internal.Reach;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.boot.source.internal.CandidateTraffic.Count;
import dev.authz.boot.source.internal.LiveRules;
import dev.authz.core.intercept.internal.AfterInvocationManager;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.endpoint.web.WebEndpointsSupplier;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** The beans for Actuator and Micrometer, each only where its library is present. */
@Configuration(proxyBeanMethods = false)
public class ActuateConfiguration {
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(
            name = "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
    static class EndpointConfiguration {
        @Bean
        @ConditionalOnAvailableEndpoint
        AuthzEndpoint authzEndpoint(
                Settings settings,
                LiveRules live,
                Candidate candidate,
                RequestSimulator simulator,
                ConfigurableListableBeanFactory beans,
                AfterInvocationManager providers,
                Bridge bridge) {
            ImaginedCallers callers = new ImaginedCallers(settings.users(), simulator.engine());
            Reach reach = new Reach(beans, simulator.routes());
            Supplier<Foresight> foresight = SingletonSupplier.of(() -> new Foresight(simulator.engine(), providers));
            Supplier<AccessMatrix> matrix = () -> new AccessMatrix(simulator, callers, reach, foresight.get(), bridge);
            return new AuthzEndpoint(simulator, live, candidate, callers, matrix);
        }

        @Bean
        ActuatorPaths authzActuatorPaths(ApplicationContext context, ActuatorRoutes actuator) {
            return new ActuatorPaths(context, actuator);
        }

        @Bean
        ActuatorRoutes authzActuatorRoutes(
                Environment environment,
                ObjectProvider<WebEndpointsSupplier> endpoints,
                MvcRoutes routes,
                ObjectProvider<RequestSimulator> simulator,
                Bridge bridge) {
            return new ActuatorRoutes(environment, endpoints, routes, simulator, bridge);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
    static class MetricsConfiguration {
        @Bean
        DecisionCounters authzDecisionCounters() {
            return new DecisionCounters();
        }

        @Bean
        MeterBinder authzCandidateCounters(ObjectProvider<Candidate> candidate, Settings settings) {
            return registry -> {
                if (settings.candidate() != null) {
                    Stream.of(Count.values()).forEach(count -> register(count, candidate, registry));
                }
            };
        }

        private static void register(Count count, ObjectProvider<Candidate> candidate, MeterRegistry registry) {
            String name = count == Count.COMPARED ? "authz.candidate.compared" : "authz.candidate.differences";
            String outcome = count.name().toLowerCase(Locale.ROOT).replace('_', '-');
            ToDoubleFunction<Count> total = kind ->
                    candidate.stream().mapToLong(one -> one.totals().get(kind)).sum();
            FunctionCounter.builder(name, count, total)
                    .tags(count == Count.COMPARED ? Tags.empty() : Tags.of("outcome", outcome))
                    .description("Live requests that were put to the candidate too")
                    .register(registry);
        }

        @Bean
        MeterBinder authzSourceGauge(ObjectProvider<LiveRules> live) {
            Supplier<Number> faulty = () -> live.stream()
                    .flatMap(LiveRules::watched)
                    .filter(polled -> polled.fault().isPresent())
                    .count();
            return registry -> Gauge.builder("authz.sources.faulty", faulty)
                    .description("Rule sources whose present state is not in force")
                    .register(registry);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.actuate.audit.listener.AuditApplicationEvent")
    static class AuditConfiguration {
        @Bean
        DenialAudit authzDenialAudit(ApplicationContext context) {
            return new DenialAudit(context);
        }
    }
}
