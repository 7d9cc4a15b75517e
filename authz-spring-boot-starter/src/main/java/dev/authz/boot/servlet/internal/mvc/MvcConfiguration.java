package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.method.internal.HandlerChecks;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.servlet.internal.decision.FilterSecurityInterceptor;
import dev.authz.boot.servlet.internal.reply.HeaderSnapshot;
import dev.authz.boot.servlet.internal.request.RequestState;
import dev.authz.core.identity.Authentication;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** The beans that keep Spring MVC and the rules in step. */
@Configuration(proxyBeanMethods = false)
public class MvcConfiguration {
    private static final String SPRINGDOC = "org.springdoc.core.utils.SpringDocUtils";

    @Bean
    MvcRoutes authzRoutes(WebApplicationContext context) {
        return new MvcRoutes(context);
    }

    @Bean
    AnnotatedHandlers authzAnnotatedHandlers(MvcRoutes routes, ApplicationContext context) {
        return new AnnotatedHandlers(routes, context.getClassLoader());
    }

    @Bean
    MappedInterceptor authzHandlerCheck(
            ObjectProvider<FilterSecurityInterceptor> interceptor, ObjectProvider<OtherSpellings> others) {
        Supplier<OtherSpellings> spellings = SingletonSupplier.of(others::getObject);
        Supplier<FilterSecurityInterceptor> rules = SingletonSupplier.of(interceptor::getObject);
        return new MappedInterceptor(null, new HandlerInterceptor() {
            @Override
            public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
                rules.get()
                        .confirm(
                                request,
                                response,
                                handler,
                                (path, governing) -> spellings.get().of(request, handler, path, governing));
                return true;
            }
        });
    }

    @Bean
    OtherSpellings authzOtherSpellings(PolicyInForce rules, MvcRoutes routes, ApplicationContext context) {
        ConversionService conversions = context.containsBean("mvcConversionService")
                ? context.getBean("mvcConversionService", ConversionService.class)
                : DefaultConversionService.getSharedInstance();
        ApiVersions versions = context.containsBean(ApiVersions.BEAN) ? ApiVersions.of(context) : null;
        return new OtherSpellings(rules, routes, new ValueSpellings(routes, conversions, versions));
    }

    @Bean
    static FunctionalDenials authzFunctionalDenials() {
        return new FunctionalDenials();
    }

    /** springdoc would describe a handler's Authentication as a parameter that the client must send. */
    @Bean
    @Lazy(false)
    @ConditionalOnClass(name = SPRINGDOC)
    InitializingBean authzSpringdoc(ApplicationContext context) {
        return () -> {
            Class<?> settings = ClassUtils.forName(SPRINGDOC, context.getClassLoader());
            Object ignored = new Class<?>[] {Authentication.class};
            Method ignore = settings.getMethod("addRequestWrapperToIgnore", Class[].class);
            ignore.invoke(settings.getMethod("getConfig").invoke(null), ignored);
        };
    }

    @Bean
    HandlerChecks authzHandlerChecks() {
        return new HandlerChecks();
    }

    @Bean
    WebMvcConfigurer authzCallerSupport(HandlerChecks checks) {
        return new WebMvcConfigurer() {
            @Override
            public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
                resolvers.add(new CallerArgumentResolver());
            }

            @Override
            public void addInterceptors(InterceptorRegistry registry) {
                registry.addInterceptor(new BeforeBinding(checks)).order(Ordered.LOWEST_PRECEDENCE);
            }

            @Override
            public void configureAsyncSupport(AsyncSupportConfigurer async) {
                async.registerCallableInterceptors(new AsyncCaller());
            }
        };
    }

    /** Runs after the application's interceptors, just before Spring MVC binds the handler's arguments. */
    private record BeforeBinding(HandlerChecks checks) implements HandlerInterceptor {
        @Override
        public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
            RequestState state = RequestState.find(request);
            if (state != null) {
                state.headers().take(HeaderSnapshot.Point.AFTER_INTERCEPTORS, response);
            }
            if (handler instanceof HandlerMethod method && request.getDispatcherType() != DispatcherType.ASYNC) {
                checks.beforeBinding(method);
            }
            return true;
        }
    }

    @Bean
    DenialResolver authzDenialResolver(ApplicationContext context, Bridge bridge, HandlerChecks checks) {
        return new DenialResolver(context, checks, bridge);
    }

    @Bean
    PathMatchingCheck authzPathMatchingCheck(PolicyInForce rules, MvcRoutes routes) {
        return new PathMatchingCheck(rules.mode(), routes);
    }
}
