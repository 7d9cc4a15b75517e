package dev.authz.boot.unpublished;

import static dev.authz.boot.unpublished.ChangedLibrary.moving;
import static dev.authz.boot.unpublished.ChangedLibrary.renaming;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.authz.boot.unpublished.internal.ChainFilters;
import dev.authz.boot.unpublished.internal.ChainRequests;
import dev.authz.boot.unpublished.internal.CheckSettings;
import dev.authz.boot.unpublished.internal.Descriptions;
import dev.authz.boot.unpublished.internal.FlowAdapters;
import dev.authz.boot.unpublished.internal.Managers;
import dev.authz.boot.unpublished.internal.MvcFrames;
import dev.authz.boot.unpublished.internal.MvcMappings;
import dev.authz.boot.unpublished.internal.RequestMatchers;
import dev.authz.boot.unpublished.internal.RoleHierarchies;
import dev.authz.boot.unpublished.internal.RouterFilters;
import dev.authz.boot.unpublished.internal.RoutingDataSources;
import dev.authz.core.analysis.InvalidConfigurationException;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.MockServletConfig;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.intercept.RequestMatcherDelegatingAuthorizationManager;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestWrapper;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.method.support.InvocableHandlerMethod;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.util.UrlPathHelper;

/** Each reading of a library's private parts says what broke when the library changes under it. */
@ExtendWith(OutputCaptureExtension.class)
class ChangedLibrariesTest {
    private static final String SECURITY = "org.springframework.security.";
    private static final String WEB = "org.springframework.web.";
    private static final String SAYS = "authz relies on this unpublished part";

    static Stream<Arguments> warnings() {
        return Stream.of(
                arguments(
                        "manager",
                        moving(SECURITY + "authorization.AuthorityAuthorizationManager", "authorities"),
                        "Spring Security",
                        "AuthorityAuthorizationManager holds no Set"),
                arguments(
                        "handler",
                        renaming(SECURITY, "authorizationManagerFactory"),
                        "Spring Security",
                        "expressions cannot be imported"),
                arguments(
                        "handlersHierarchy",
                        moving(SECURITY, "roleHierarchy"),
                        "Spring Security",
                        "only a handler has"),
                arguments(
                        "hierarchy",
                        moving(
                                SECURITY + "access.hierarchicalroles.RoleHierarchyImpl",
                                "rolesReachableInOneOrMoreStepsMap"),
                        "Spring Security",
                        "cannot list its roles"),
                arguments(
                        "mappings",
                        moving(
                                SECURITY + "web.access.intercept.RequestMatcherDelegatingAuthorizationManager",
                                "mappings"),
                        "Spring Security",
                        "URL rules cannot be imported"),
                arguments(
                        "rolePrefix",
                        renaming(SECURITY, "rolePrefix"),
                        "Spring Security",
                        "ask the request for the user or a role"),
                arguments(
                        "loginPage",
                        moving(SECURITY + "web.authentication.DelegatingAuthenticationEntryPoint", "entryPoints"),
                        "Spring Security",
                        "may not warn of a login page"),
                arguments(
                        "matcher",
                        renaming(SECURITY, "PathPattern ["),
                        "Spring Security",
                        "which of them governs an endpoint"),
                arguments(
                        "description",
                        moving(SECURITY + "authorization.AuthorityAuthorizationManager", "authorities"),
                        "Spring Security",
                        "may not notice a change"),
                arguments(
                        "chainsView",
                        ChangedLibrary.replacing(
                                SECURITY,
                                "servletapi/HttpServlet3RequestFactory",
                                "servletapz/HttpServlet3RequestFactory"),
                        "Spring Security",
                        "After a forward or include"),
                arguments("handlerFrame", renaming(WEB, "doInvoke"), "Spring MVC", "checked a second time"),
                arguments(
                        "bookkeeping",
                        renaming(WEB, "getUsernameForRequest"),
                        "Spring MVC",
                        "may cost a password check"),
                arguments(
                        "conditions",
                        renaming(WEB + "servlet.mvc.method.RequestMappingInfo", "toString"),
                        "Spring MVC",
                        "further conditions"),
                arguments(
                        "errorHandlers",
                        moving(WEB + "servlet.function.RouterFunctions", "filterFunction"),
                        "Spring MVC",
                        "catch-all onError"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("warnings")
    void aReadingThatAuthzCanDoWithoutWarnsOnce(
            String reading, ChangedLibrary changed, String library, String loss, CapturedOutput output)
            throws Throwable {
        assertThat(ChangedLibrary.unchanged().call(Readings.class, reading)).isEqualTo(true);
        assertThat(output.getAll()).doesNotContain(SAYS);

        assertThat(List.of(changed.call(Readings.class, reading), changed.call(Readings.class, reading)))
                .containsOnly(false);
        assertThat(output.getAll())
                .containsOnlyOnce(SAYS)
                .containsPattern(library + " \\d+\\.\\d+")
                .contains(loss);
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                arguments(
                        Applications.class,
                        "withExecutor",
                        renaming("org.springframework.scheduling.", "taskDecorator"),
                        "Spring Framework",
                        "its thread inherited"),
                arguments(
                        Applications.class,
                        "withFactory",
                        moving(SECURITY + "authorization.DefaultAuthorizationManagerFactory", "rolePrefix"),
                        "Spring Security",
                        "of your factory bean"),
                arguments(
                        Readings.class,
                        "flow",
                        renaming("kotlinx.", "FlowAsFlux"),
                        "kotlinx-coroutines",
                        "another request resumes"),
                arguments(
                        Readings.class,
                        "routing",
                        renaming("org.springframework.jdbc.", "determineTargetDataSource"),
                        "Spring JDBC",
                        "after a rollback"),
                arguments(
                        Readings.class,
                        "fullPath",
                        renaming(WEB, "alwaysUseFullPath"),
                        "Spring MVC",
                        "slip past its rule"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refusals")
    void aReadingWithoutWhichAccessCouldWidenIsRefused(
            Class<?> owner, String use, ChangedLibrary changed, String library, String danger) throws Throwable {
        ChangedLibrary.unchanged().call(owner, use);

        Throwable refusal = NestedExceptionUtils.getMostSpecificCause(catchThrowable(() -> changed.call(owner, use)));
        assertThat(refusal.getClass().getName()).isEqualTo(InvalidConfigurationException.class.getName());
        assertThat(refusal.getMessage())
                .containsPattern(library + " \\d+\\.\\d+")
                .contains(SAYS, danger);
    }

    @Test
    void aFieldThatIsFoundByItsTypeMayBeRenamed(CapturedOutput output) throws Throwable {
        assertThat(renaming(SECURITY, "authorizationStrategy").call(Readings.class, "manager"))
                .isEqualTo(true);
        assertThat(output.getAll()).doesNotContain(SAYS);
    }

    /** Each says whether a reading found what it should. */
    static final class Readings {
        private Readings() {}

        static boolean manager() {
            return Managers.read(AuthenticatedAuthorizationManager.anonymous()) instanceof Managers.SignIn;
        }

        static boolean handler() {
            return CheckSettings.ofHandler(new DefaultHttpSecurityExpressionHandler())
                    .isPresent();
        }

        @SuppressWarnings("deprecation")
        static boolean handlersHierarchy() {
            DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
            handler.setRoleHierarchy(RoleHierarchyImpl.fromHierarchy("X > Y"));
            return !RoleHierarchies.ofHandler(handler).isEmpty();
        }

        static boolean hierarchy() {
            return RoleHierarchies.canList(RoleHierarchyImpl.fromHierarchy("X > Y"));
        }

        static boolean mappings() {
            Object rules = RequestMatcherDelegatingAuthorizationManager.builder()
                    .anyRequest()
                    .permitAll()
                    .build();
            return Managers.read(rules) instanceof Managers.ByRequest read
                    && !read.entries().isEmpty();
        }

        static boolean rolePrefix() {
            return ChainFilters.rolePrefixOf(new SecurityContextHolderAwareRequestFilter())
                    .isPresent();
        }

        static boolean loginPage() {
            return !ChainFilters.loginPagesOf(
                            new ExceptionTranslationFilter(new LoginUrlAuthenticationEntryPoint("/door")))
                    .isEmpty();
        }

        static boolean matcher() {
            return RequestMatchers.read(PathPatternRequestMatcher.pathPattern("/x")) instanceof RequestMatchers.ByPath;
        }

        static boolean description() {
            return Descriptions.of(AuthorityAuthorizationManager.hasRole("X"), 3)
                    .contains("ROLE_X");
        }

        static boolean chainsView() {
            return ChainRequests.isChainsView(
                    new SecurityContextHolderAwareRequestWrapper(new MockHttpServletRequest(), ""));
        }

        static boolean handlerFrame() throws NoSuchMethodException {
            InvocableHandlerMethod handler =
                    new InvocableHandlerMethod(List.of().iterator(), Iterator.class.getMethod("next"));
            return MvcFrames.isThrownByHandler(catchThrowable(
                    () -> handler.invokeForRequest(new ServletWebRequest(new MockHttpServletRequest()), null)));
        }

        static boolean bookkeeping() throws Exception {
            List<Boolean> asked = new ArrayList<>();
            DispatcherServlet servlet = new DispatcherServlet(new GenericWebApplicationContext());
            servlet.init(new MockServletConfig());
            servlet.service(
                    new MockHttpServletRequest("GET", "/") {
                        @Override
                        public Principal getUserPrincipal() {
                            asked.add(MvcFrames.isAskedForBookkeeping());
                            return null;
                        }
                    },
                    new MockHttpServletResponse());
            servlet.destroy();
            return asked.equals(List.of(true));
        }

        static boolean conditions() {
            return !MvcMappings.hasFurtherConditions(
                    RequestMappingInfo.paths("/x").build());
        }

        static boolean errorHandlers() {
            List<RouterFilters.OnError> found = new ArrayList<>();
            RouterFilters.replace(
                    RouterFunctions.route()
                            .GET(request -> ServerResponse.ok().build())
                            .onError(
                                    Exception.class,
                                    (thrown, request) -> ServerResponse.ok().build())
                            .build(),
                    (filter, handlers) -> {
                        found.addAll(handlers);
                        return filter;
                    });
            return found.size() == 1;
        }

        static void flow() {
            FlowAdapters.prove();
        }

        static void routing() {
            RoutingDataSources.prove();
        }

        static boolean fullPath() {
            return MvcMappings.usesFullPath(new UrlPathHelper());
        }
    }
}
