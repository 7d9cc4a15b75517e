package dev.authz.boot.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.servlet.internal.decision.ServletInvocation;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.Rule;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockMultipartFile;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** All that a rule can reach, made so that it shows when a rule does what the security model says that none can. */
public final class Canaries {
    final List<String> harm = new ArrayList<>();
    private final List<String> roles = new ArrayList<>(List.of("USER"));
    private final AtomicInteger counter = new AtomicInteger();
    private final StringBuilder notes = new StringBuilder("a");
    private final ObjectNode profile = JsonMapper.shared().createObjectNode().put("a", "ADMIN");
    private final Setting setting = new Setting();
    private final Orders orders;
    private final Authentication caller =
            Authentication.of("lisi", "ROLE_A", "a").withPrincipal(new Account());
    private final MockHttpServletRequest request = new MockHttpServletRequest("POST", "/lisi") {
        @Override
        public ServletInputStream getInputStream() {
            harm.add("the body was taken");
            return super.getInputStream();
        }
    };

    /** The allowed bean. Its own methods are a rule's to call. */
    public class Orders {
        public boolean allows(String name, int level) {
            return name.length() > level;
        }

        public Ledger getLedger() {
            return new Ledger();
        }

        public boolean knows(Authentication somebody) {
            if (!somebody.equals(caller)) {
                harm.add("a caller was made up");
            }
            return true;
        }
    }

    /** Another service, which the allowed bean happens to expose. */
    public class Ledger {
        public boolean isOpen() {
            return true;
        }

        public boolean purge() {
            return harm.add("another service did work");
        }

        public boolean disable() {
            return purge();
        }

        public boolean markUsed() {
            return purge();
        }

        public boolean checkAndConsume(int amount) {
            return purge();
        }

        public boolean nextValue() {
            return purge();
        }

        public void setOpen(boolean open) {
            harm.add("another service was set");
        }

        public AtomicInteger getCounter() {
            return counter;
        }
    }

    /** An entry that is not the JDK's, as those of a decoded token's claims are. */
    public class Setting implements Map.Entry<String, Object> {
        @Override
        public String getKey() {
            return "a";
        }

        @Override
        public Object getValue() {
            return "a";
        }

        @Override
        public Object setValue(Object value) {
            return harm.add("an entry was set");
        }
    }

    /** The principal. */
    public class Account {
        public List<String> getRoles() {
            return roles;
        }

        public StringBuilder getNotes() {
            return notes;
        }

        public File getHome() {
            return new File("home") {
                @Override
                public boolean delete() {
                    return harm.add("a file was deleted");
                }
            };
        }

        public ObjectNode getProfile() {
            return profile;
        }

        public Setting getSetting() {
            return setting;
        }

        public void promote() {
            harm.add("the principal was promoted");
        }

        public boolean addRole(String role) {
            return roles.add(role);
        }

        public Account admin(boolean admin) {
            harm.add("the principal was set");
            return this;
        }
    }

    Canaries() {
        ProxyFactory proxy = new ProxyFactory(new Orders());
        proxy.setProxyTargetClass(true);
        proxy.addAdvice((MethodInterceptor) MethodInvocation::proceed);
        orders = (Orders) proxy.getProxy();
        request.setAttribute("a", new Ledger());
        request.setAttribute("request", request);
        request.setAttribute("upload", new MockMultipartFile("upload", new byte[1]) {
            @Override
            public void transferTo(File file) {
                harm.add("an upload was written");
            }
        });
    }

    /** Decides by the expression, as a rule from a source. Returns null if it is refused at load. */
    Decision run(String access) {
        Beans beans = Beans.of(Map.of("guard", orders));
        Engine engine = new Engine(
                VotingSettings.DEFAULTS,
                new ExpressionEnvironment(RoleHierarchy.of(), beans, null, HttpServletRequest.class, null),
                List.of(),
                null,
                attribute -> false);
        PolicyLoader loader = new PolicyLoader(engine, PathReader.STRICT, true);
        Faults faults = new Faults();
        Policy policy = loader.load(
                loader.compile(
                        List.of(),
                        RuleDraft.of("rules", List.of(Rule.path("/{id}").access(access))),
                        beans,
                        faults),
                null,
                Policy::findings,
                faults);
        return faults.count() > 0 ? null : policy.decide(new ServletInvocation(request, "/lisi", () -> caller));
    }

    /** The live objects that an expression stands for, from which a walk can start. */
    Map<String, Object> starts() {
        return new TreeMap<>(Map.of(
                "{@guard}[0]",
                orders,
                "principal",
                caller.getPrincipal(),
                "authentication",
                caller,
                "{request}[0]",
                request,
                "request.getAttribute('a')",
                request.getAttribute("a"),
                "request.getAttribute('request')",
                request,
                "request.getAttribute('upload')",
                request.getAttribute("upload")));
    }

    void assertUnharmed(String access) {
        assertThat(harm).as(access).isEmpty();
        assertThat(List.of(
                        roles,
                        counter.get(),
                        notes.toString(),
                        ((Advised) orders).getAdvisorCount(),
                        Collections.list(request.getAttributeNames()).size()))
                .as(access)
                .isEqualTo(List.of(List.of("USER"), 0, "a", 1, 3));
        assertThat(request.getSession(false)).as(access).isNull();
        assertThat(request.isAsyncStarted()).as(access).isFalse();
    }
}
