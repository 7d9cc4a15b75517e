package dev.authz.boot.source;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.boot.support.App;
import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.identity.Authentication;
import dev.authz.core.method.PreAuthorize;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.math.BigDecimal;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.util.StopWatch;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Stored rules that must work in every release. It uses only public types, since .ci/api also runs it on the released code. */
class HarmlessRulesTest {
    private static final List<String> TRUE = """
            request.method == 'POST' and request.secure == false and request.scheme == 'http'
            request.getHeader('X-Tenant').toLowerCase().startsWith('ac')
            request.getHeaders('X-Tenant').nextElement() == 'Acme' and request.headerNames.hasMoreElements()
            request.getIntHeader('X-Level') >= 3 and request.getDateHeader('X-None') == -1
            request.getHeader('X-None')?.length() == null and (request.getHeader('X-None') ?: 'a') == 'a'
            request.requestURI.endsWith('/42') and request.servletPath matches '/r/[0-9]+/42'
            request.requestURL.toString().contains('127.0.0.1') and request.requestURL.length() > 5
            request.queryString.split('=')[0] == 'page' and request.contextPath.isEmpty()
            request.getParameter('page') == '2' and request.getParameter('none') == null
            request.getParameter('posted') == 'a b' and request.getParameterValues('page').length == 2
            request.parameterMap.containsKey('posted') and request.parameterMap['posted'][0] == 'a b'
            request.contentType.contains('form') and request.contentLength > 0
            request.remoteAddr == '127.0.0.1' and request.serverPort == request.localPort and request.serverName != null
            request.cookies.?[name == 'theme'][0].value == 'dark'
            request.locale.language == 'zh' and request.dispatcherType != null
            request.userPrincipal.name == 'lisi' and request.remoteUser == 'lisi' and request.isUserInRole('r2')
            !request.requestedSessionIdFromURL
            request.getAttribute('tenant').plan == 'gold' and request.getAttribute('tenant').hasFeature('export')
            request.getAttribute('opaque') != null and request.getAttribute('none') == null
            request.getSession(false)?.id == null or request.session.creationTime > 0
            request.session.getAttribute('none') == null and request.session != null
            authentication.name.equalsIgnoreCase('LISI') and authentication.authenticated and !authentication.anonymous
            authentication.authorities.contains('ROLE_r2') and authentication.authorities.size() == 1
            authentication.authorities.?[startsWith('ROLE_')].size() == 1 and authentication.holdsDirectly('ROLE_r2')
            authentication.authorities.iterator().next().substring(5) == 'r2' and authentication.authorities.toArray().length == 1
            authentication.authorities.stream().count() == 1 and authentication.principal == principal
            principal.id == 42 and principal.id.toString() == #id and principal.getId().intValue() % 2 == 0
            principal.level > 2 and principal['level'] == 3
            principal.worksFor('acme') and principal.quota('disk') > 1 and principal.displayName() == 'Li Si'
            principal.tenant.plan == 'gold' and principal.tenant.hasFeature('export') and principal.tenant.ownedBy('lisi')
            principal.tenant.seats() == 5 and principal.tenant.toString() != null
            principal.tenant.editableBy('lisi') and principal.tenant.checkAccess('lisi') and principal.tenant.manages('lisi')
            !principal.tenant.expired() and principal.tenant.seatsLeft() == 4 and !principal.claims.containsValue('banned')
            principal.tier.name() == 'GOLD' and principal.tier.ordinal() == 1 and principal.tier.atLeast('FREE')
            principal.claims['aud'].contains('api') and principal.claims.get('exp') > 1 and principal.claims[sub] == 'lisi'
            principal.claims.keySet().contains('sub') and principal.claims.getOrDefault('x', 1) == 1
            principal.claims.?[key == 'sub'].size() == 1 and principal.claims.entrySet().![key].contains('aud')
            principal.claims['aud'] == 'api' or principal.claims['aud'][0] == 'api'
            principal.since.year == 2024 and principal.since.plusDays(1).isAfter(principal.since) and principal.since.dayOfWeek.value == 2
            principal.issuer.host == 'id.example' and principal.key.toString().length() == 36
            principal.nickname.isPresent() and principal.nickname.orElse('') == 'li' and principal.nickname.get().length() == 2
            principal.balance.signum() > 0 and principal.balance.compareTo(1) > 0 and principal.balance > 1.5
            principal.profile.path('age').asInt() == 30 and principal.profile.get('tags').size() == 1
            principal.grants.![authority].contains('read') and principal != 'anonymousUser'
            #id matches '[0-9]+' and #id.length() between {1, 3} and {'41', '42'}.contains(#id) and #id + 'x' == '42x'
            #id.trim().replace('4', '5').concat('!').toUpperCase() == '52!' and #id.charAt(0).toString() == '4'
            @orders.isOwner(authentication, #id) and @orders.open
            @orders.check(request) and @orders.inherited()
            @orders.find(#id).owner == authentication.name and @orders.find(#id).visibleTo(authentication.name)
            @orders.find(#id).lines.?[#this > 1].size() == 1 and @orders.find(#id).lines.get(0) == 1
            @orders.anyOf({1, 42}, 'GOLD', '0000000a-0000-0000-0000-000000000000')
            @orders.later().join() and @orders.LIMIT == 9
            @admins.contains(authentication.name) and @admins.size() == 1
            @isEven.test(#id)
            @environment.getProperty('authz.strategy') == null
            hasPermission(#id, 'read') and hasAnyAuthority('x', 'ROLE_' + 'r2') and #root.authentication.name == 'lisi'
            """.lines().toList();

    @AutoClose
    private static final App app =
            App.start("authz.source.allowed-beans: [orders, admins, isEven, environment]", Beans.class);

    public enum Tier {
        FREE,
        GOLD;

        public boolean atLeast(Tier other) {
            return compareTo(other) >= 0;
        }
    }

    public static class Tenant {
        private final int seats = 5;

        public String getPlan() {
            return "gold";
        }

        public int seats() {
            return seats;
        }

        public boolean hasFeature(String name) {
            return name.equals("export");
        }

        public boolean editableBy(String name) {
            return ownedBy(name);
        }

        public boolean checkAccess(String name) {
            return ownedBy(name);
        }

        public boolean manages(String name) {
            return ownedBy(name);
        }

        public boolean expired() {
            return false;
        }

        public int seatsLeft() {
            return seats - 1;
        }

        public boolean ownedBy(String name) {
            return name.equals("lisi");
        }
    }

    public record Grant(String authority) {}

    public static class Member {
        public final int level = 3;

        public Long getId() {
            return 42L;
        }

        public boolean worksFor(String company) {
            return company.equals("acme");
        }

        public int quota(String kind) {
            return kind.length();
        }

        public String displayName() {
            return "Li Si";
        }

        public Tenant getTenant() {
            return new Tenant();
        }

        public Tier getTier() {
            return Tier.GOLD;
        }

        public Map<String, Object> getClaims() {
            return Map.of("sub", "lisi", "aud", List.of("api"), "exp", 2L);
        }

        public LocalDate getSince() {
            return LocalDate.of(2024, 1, 2);
        }

        public URL getIssuer() throws MalformedURLException {
            return URI.create("https://id.example").toURL();
        }

        public UUID getKey() {
            return new UUID(1, 2);
        }

        public Optional<String> getNickname() {
            return Optional.of("li");
        }

        public BigDecimal getBalance() {
            return BigDecimal.TEN;
        }

        public JsonNode getProfile() {
            return JsonMapper.shared().readTree("{\"age\": 30, \"tags\": [1]}");
        }

        public List<Grant> getGrants() {
            return List.of(new Grant("read"));
        }
    }

    public record Invoice(String owner, List<Integer> lines) {
        public boolean visibleTo(String name) {
            return owner.equals(name);
        }
    }

    public static class Base {
        public boolean inherited() {
            return true;
        }
    }

    public static class Orders extends Base {
        public static final int LIMIT = 9;

        public boolean isOpen() {
            return true;
        }

        @PreAuthorize("authenticated")
        public boolean isOwner(Authentication caller, long id) {
            return caller.getName().equals("lisi") && id == 42;
        }

        public boolean check(HttpServletRequest request) {
            request.setAttribute("checked", true);
            return request.getSession().getId() != null;
        }

        public Invoice find(int id) {
            return new Invoice("lisi", List.of(1, id));
        }

        public boolean anyOf(Set<Long> ids, Tier tier, UUID key) {
            return ids.contains(42L) && tier == Tier.GOLD && key != null;
        }

        public CompletableFuture<Boolean> later() {
            return CompletableFuture.completedFuture(true);
        }
    }

    @RestController
    static class Beans {
        @PostMapping("/r/**")
        String reached() {
            return "reached";
        }

        @Bean
        Orders orders() {
            return new Orders();
        }

        @Bean
        Set<String> admins() {
            return new HashSet<>(Set.of("lisi"));
        }

        @Bean
        Predicate<String> isEven() {
            return id -> Integer.parseInt(id) % 2 == 0;
        }

        @Bean
        PermissionEvaluator permissions() {
            return (caller, target, permission) -> permission.equals("read");
        }

        @Bean
        IdentityResolver lisi() {
            return request -> Optional.of(Authentication.of("lisi", "ROLE_r2").withPrincipal(new Member()));
        }

        @Bean
        FilterRegistrationBean<Filter> attributes() {
            FilterRegistrationBean<Filter> early = new FilterRegistrationBean<>((request, response, chain) -> {
                request.setAttribute("tenant", new Tenant());
                request.setAttribute("opaque", new StopWatch());
                chain.doFilter(request, response);
            });
            early.setOrder(-200);
            return early;
        }

        @Bean
        RuleSource stored() {
            String yaml = IntStream.range(0, TRUE.size())
                    .mapToObj(i -> "  - {path: \"/r/%d/{id}\", access: \"%s\"}\n".formatted(i, TRUE.get(i)))
                    .collect(Collectors.joining("", "rules:\n", ""));
            return () -> Optional.of(RuleDocument.ofYaml("1", yaml));
        }
    }

    @TestFactory
    Stream<DynamicTest> eachGrants() {
        return IntStream.range(0, TRUE.size())
                .mapToObj(i -> DynamicTest.dynamicTest(
                        TRUE.get(i),
                        () -> assertThat(app.call("POST", "/r/" + i + "/42?page=2")
                                        .header("X-Tenant", "Acme")
                                        .header("X-Level", "3")
                                        .header("Cookie", "theme=dark")
                                        .header("Accept-Language", "zh-CN")
                                        .form("posted=a+b&page=3")
                                        .send()
                                        .body())
                                .as(TRUE.get(i))
                                .isEqualTo("reached")));
    }
}
