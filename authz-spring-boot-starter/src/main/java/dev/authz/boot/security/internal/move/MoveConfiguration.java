package dev.authz.boot.security.internal.move;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.security.internal.MatcherAnalysis;
import dev.authz.boot.security.internal.Tokens;
import dev.authz.boot.servlet.internal.decision.ObservingFilter;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.engine.internal.Engine;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The beans for a move from Spring Security's URL rules. They do nothing until they are asked, or authz is observing. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "org.springframework.security.web.SecurityFilterChain")
public class MoveConfiguration {
    @Bean
    ImportedRules authzImportedRules(
            ListableBeanFactory beans, PolicyFactory rules, Engine engine, MatcherAnalysis matchers, Tokens tokens) {
        return new ChainImport(beans, rules, engine, matchers, tokens);
    }

    @Bean
    StartupStep authzChainWatch(ListableBeanFactory beans, Settings settings, ObservingFilter observer) {
        return new ChainWatch(beans, settings, observer);
    }
}
