package dev.authz.boot.security.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.servlet.internal.filter.FilterRegistrations;
import dev.authz.boot.servlet.internal.filter.FilterStages;
import dev.authz.boot.settings.internal.Section;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.identity.RoleHierarchy;
import jakarta.servlet.Filter;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.WebApplicationContext;

/** The beans that join authz to Spring Security, where that is on the class path. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.security.core.context.SecurityContextHolder")
public class SecurityConfiguration {
    @Bean
    Tokens authzTokens(ObjectProvider<AuthenticationTrustResolver> trust) {
        return new Tokens(trust.getIfUnique(AuthenticationTrustResolverImpl::new));
    }

    @Bean
    @Lazy(false)
    SpringSecurityBridge authzBridge(ConfigurableListableBeanFactory beans, Tokens tokens) {
        return new SpringSecurityBridge(beans, tokens);
    }

    @Bean
    HookReport authzHookReport(
            ConfigurableListableBeanFactory beans, Tokens tokens, ObjectProvider<RoleHierarchy> hierarchy) {
        return new HookReport(beans, tokens.trust(), hierarchy);
    }

    @Bean
    BridgedEvents authzBridgedEvents(ApplicationContext context, Tokens tokens, SpringSecurityBridge bridge) {
        return new BridgedEvents(context, tokens, bridge);
    }

    @Bean
    static BridgedEvents.OneAuditEntry authzOneAuditEntry() {
        return new BridgedEvents.OneAuditEntry();
    }

    @Bean(BridgedRoles.LENT_HIERARCHY)
    @Fallback
    @ConditionalOnMissingBean
    @Conditional(HasOwnHierarchy.class)
    static org.springframework.security.access.hierarchicalroles.RoleHierarchy authzHierarchyForSpringSecurity(
            ObjectProvider<RoleHierarchy> ours) {
        return new BridgedRoles.LentHierarchy(SingletonSupplier.of(ours::getObject));
    }

    static final class HasOwnHierarchy implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            if (Section.isTrue(context.getEnvironment().getProperty("authz.observe", ""))) {
                return false;
            }
            return Binder.get(context.getEnvironment())
                            .bind("authz.role-hierarchy", String[].class)
                            .isBound()
                    || Stream.of(Objects.requireNonNull(context.getBeanFactory())
                                    .getBeanNamesForType(RoleHierarchy.class, true, false))
                            .anyMatch(name -> !name.equals("authzRoleHierarchy"));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.security.web.SecurityFilterChain")
    static class WebConfiguration {
        @Bean
        FilterRegistrationBean<Filter> authzFrontFilter(
                ObjectProvider<FilterStages> stages, ApplicationContext context) {
            return FilterRegistrations.front(stages, context);
        }

        @Bean
        static ChainJoiner authzChainJoiner(
                ObjectProvider<FilterStages> stages, ObjectProvider<Bridge> bridge, Settings settings) {
            return new ChainJoiner(stages, bridge, new CopyOnWriteArraySet<>(), settings.observing());
        }

        @Bean
        static LinkPrivilegeEvaluator.Installer authzPrivileges(ApplicationContext context, Settings settings) {
            return new LinkPrivilegeEvaluator.Installer(context, settings.observing());
        }

        @Bean
        MatcherAnalysis authzMatchers(MvcRoutes routes, WebApplicationContext context) {
            return new MatcherAnalysis(routes, context);
        }

        @Bean
        ChainForecast authzChainForecast(
                ConfigurableListableBeanFactory beans,
                MatcherAnalysis matchers,
                Tokens tokens,
                RoleHierarchy hierarchy,
                Settings settings) {
            return new ChainForecast(beans, matchers, tokens, hierarchy, settings.observing());
        }

        @Bean
        ChainAnalysis authzChainAnalysis(ConfigurableListableBeanFactory beans, ChainJoiner joiner) {
            return new ChainAnalysis(beans, joiner.doubts());
        }
    }
}
