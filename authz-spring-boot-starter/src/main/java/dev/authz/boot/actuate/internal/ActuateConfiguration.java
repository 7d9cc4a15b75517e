package dev.authz.boot.actuate.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.reach.internal.Foresight;
import dev.authz.boot.reach.internal.Reach;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.boot.source.internal.CandidateTraffic;
import dev.authz.boot.source.internal.LiveRules;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.intercept.internal.AfterInvocationManager;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Locale;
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
                Engine engine,
                PolicyInForce rules,
                LiveRules live,
                Candidate candidate,
                RequestSimulator simulator,
                ConfigurableListableBeanFactory beans,
                MvcRoutes routes,
                AfterInvocationManager providers,
                Bridge bridge) {
            ImaginedCallers callers = new ImaginedCallers(settings.users(), engine);
            return new AuthzEndpoint(
                    new PolicyOverview(rules, live),
                    new AccessMatrix(
                            rules,
                            simulator,
                            callers,
                            new Reach(beans, routes),
                            SingletonSupplier.of(() -> new Foresight(engine, providers)),
                            bridge),
                    new RequestExplainer(rules, simulator),
                    callers,
                    candidate);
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
            return registry -> Stream.of(CandidateTraffic.Count.values())
                    .filter(unused -> settings.candidate() != null)
                    .forEach(count -> FunctionCounter.builder(
                                    count == CandidateTraffic.Count.COMPARED
                                            ? "authz.candidate.compared"
                                            : "authz.candidate.differences",
                                    count,
                                    unused -> candidate.stream()
                                            .mapToLong(one -> one.totals().get(count))
                                            .sum())
                            .tags(
                                    count == CandidateTraffic.Count.COMPARED
                                            ? Tags.empty()
                                            : Tags.of(
                                                    "outcome",
                                                    count.name()
                                                            .toLowerCase(Locale.ROOT)
                                                            .replace('_', '-')))
                            .description("Live requests that were put to the candidate too")
                            .register(registry));
        }

        @Bean
        MeterBinder authzSourceGauge(ObjectProvider<LiveRules> live) {
            return registry -> Gauge.builder(
                            "authz.sources.faulty",
                            () -> live.stream()
                                    .flatMap(LiveRules::watched)
                                    .filter(polled -> polled.fault().isPresent())
                                    .count())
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
