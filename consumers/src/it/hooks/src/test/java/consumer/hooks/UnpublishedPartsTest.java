package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.unpublished.internal.ChainFilters;
import dev.authz.boot.unpublished.internal.ChainRequests;
import dev.authz.boot.unpublished.internal.CheckSettings;
import dev.authz.boot.unpublished.internal.Managers;
import dev.authz.boot.unpublished.internal.Managers.Address;
import dev.authz.boot.unpublished.internal.Managers.AllOf;
import dev.authz.boot.unpublished.internal.Managers.AnyOf;
import dev.authz.boot.unpublished.internal.Managers.Authorities;
import dev.authz.boot.unpublished.internal.Managers.Constant;
import dev.authz.boot.unpublished.internal.Managers.Not;
import dev.authz.boot.unpublished.internal.Managers.SignIn;
import dev.authz.boot.unpublished.internal.Managers.Unknown;
import dev.authz.boot.unpublished.internal.Managers.WebExpression;
import dev.authz.boot.unpublished.internal.MvcFrames;
import dev.authz.boot.unpublished.internal.MvcMappings;
import dev.authz.boot.unpublished.internal.RequestMatchers;
import dev.authz.boot.unpublished.internal.RoleHierarchies;
import jakarta.servlet.DispatcherType;
import java.security.Principal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;
import org.springframework.security.web.util.matcher.DispatcherTypeRequestMatcher;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;

/** A reading whose proof fails gives nothing, so each of these also shows that its proof holds on this Boot line. */
class UnpublishedPartsTest {
    private final AuthorizationManager<Object> staff = AuthorityAuthorizationManager.hasAnyRole("B", "A");
    private final AuthorizationManager<Object> remembered = AuthenticatedAuthorizationManager.rememberMe();

    @Test
    void eachStandardManagerIsRead() {
        assertThat(Managers.read(SingleResultAuthorizationManager.denyAll())).isEqualTo(new Constant(false));
        assertThat(Managers.read(IpAddressAuthorizationManager.hasIpAddress("::1")))
                .isEqualTo(new Address("0:0:0:0:0:0:0:1"));
        assertThat(Managers.read(staff)).isInstanceOfSatisfying(Authorities.class, read -> {
            assertThat(read.names()).containsExactly("ROLE_A", "ROLE_B");
            assertThat(read.all()).isFalse();
            assertThat(read.hierarchy()).isInstanceOf(NullRoleHierarchy.class);
        });
        assertThat(((SignIn) Managers.read(remembered)).kind()).isEqualTo("rememberMe");
        assertThat(Managers.read(AuthorizationManagers.allOf(staff, remembered)))
                .isEqualTo(new AllOf(List.of(staff, remembered)));
        assertThat(Managers.read(AuthorizationManagers.anyOf(staff, remembered)))
                .isEqualTo(new AnyOf(List.of(staff, remembered)));
        assertThat(Managers.read(AuthorizationManagers.not(staff))).isEqualTo(new Not(staff));
    }

    @Test
    void whatTheApplicationDecidesIsUnknown() {
        AuthorizationManager<Object> own = (token, secured) -> new AuthorizationDecision(true);
        assertThat(List.of(own, new SingleResultAuthorizationManager<>(() -> true), AuthorizationManagers.allOf()))
                .map(Managers::read)
                .containsOnly(new Unknown());
        assertThat(CheckSettings.ofHandler(new DefaultHttpSecurityExpressionHandler() {}))
                .isEmpty();
    }

    @Test
    @SuppressWarnings("deprecation")
    void anExpressionComesWithTheSettingsOfItsHandler() {
        RoleHierarchy hierarchy = RoleHierarchyImpl.fromHierarchy("X > Y");
        DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
        handler.setRoleHierarchy(hierarchy);
        handler.setDefaultRolePrefix("");
        WebExpressionAuthorizationManager manager = new WebExpressionAuthorizationManager("hasRole('Y')");
        manager.setExpressionHandler(handler);

        WebExpression read = (WebExpression) Managers.read(manager);
        CheckSettings settings = CheckSettings.ofHandler(read.handler()).orElseThrow();
        assertThat(read.expression().getExpressionString()).isEqualTo("hasRole('Y')");
        assertThat(settings.rolePrefix()).contains("");
        assertThat(settings.hierarchies()).containsExactly(hierarchy);
        assertThat(settings.trustResolvers()).hasSize(1);
        assertThat(settings.additional()).isEmpty();
        assertThat(RoleHierarchies.ofHandler(handler)).containsExactly(hierarchy);
        assertThat(RoleHierarchies.higherRolesOf(hierarchy)).containsExactly("X");
    }

    @Test
    void theFiltersAndMatchersOfAChainAreRead() throws Exception {
        SecurityContextHolderAwareRequestFilter filter = new SecurityContextHolderAwareRequestFilter();
        filter.afterPropertiesSet();
        List<Boolean> views = new ArrayList<>(List.of(ChainRequests.isChainsView(new MockHttpServletRequest())));
        filter.doFilter(
                new MockHttpServletRequest(),
                new MockHttpServletResponse(),
                (request, response) -> views.add(ChainRequests.isChainsView(request)));
        assertThat(views).containsExactly(false, true);
        assertThat(ChainFilters.rolePrefixOf(filter)).contains("ROLE_");
        assertThat(ChainFilters.loginPagesOf(
                        new ExceptionTranslationFilter(new LoginUrlAuthenticationEntryPoint("/door"))))
                .containsExactly("/door");
        assertThat(RequestMatchers.read(new DispatcherTypeRequestMatcher(DispatcherType.FORWARD, HttpMethod.POST)))
                .isEqualTo(new RequestMatchers.ByDispatch(DispatcherType.FORWARD, "POST"));
    }

    @Test
    void springMvcsBookkeepingAndConditionsAreRecognised() {
        List<Boolean> asked = new ArrayList<>();
        MockHttpServletRequest request = new MockHttpServletRequest() {
            @Override
            public Principal getUserPrincipal() {
                asked.add(MvcFrames.isAskedForBookkeeping());
                return null;
            }
        };
        request.getUserPrincipal();
        new DispatcherServlet() {
            void publish() {
                getUsernameForRequest(request);
            }
        }.publish();
        assertThat(asked).containsExactly(false, true);
        assertThat(MvcMappings.hasFurtherConditions(RequestMappingInfo.paths("/x")
                        .methods(RequestMethod.GET)
                        .build()))
                .isFalse();
        assertThat(MvcMappings.hasFurtherConditions(
                        RequestMappingInfo.paths("/x").headers("y").build()))
                .isTrue();
    }
}
