package dev.authz.core.expression.internal;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.engine;
import static dev.authz.core.Fixtures.requestBy;

import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.internal.NamedRequirement;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The beans, caller and request that the expression tests run against. */
public final class Application {
    public final Account account = new Account();
    final List<String> requestCalls = new ArrayList<>();
    private final ExpressionEnvironment environment = new ExpressionEnvironment(
            RoleHierarchy.of(),
            Beans.of(Map.of("account", account, "a.b", account, "loader", Application.class.getClassLoader())),
            new Permissions(),
            HttpServletRequest.class,
            Application.class.getClassLoader());

    List<String> problems(ExpressionUse use, String text) {
        List<String> problems = new ArrayList<>();
        Expression expression = Expression.compile(text, use, environment, problems::add);
        return expression == null ? problems : expression.checkVariables(List.of("id"), "/{id}");
    }

    /** Explains the decision for lisi, whose principal is the account, with 42 as #id. */
    String run(ExpressionUse use, String text) {
        Expression expression = Expression.compile(text, use, environment, problem -> {
            throw new AssertionError(problem);
        });
        ConfigAttribute attribute = new ExpressionAttribute(expression, new Bindings() {
            @Override
            public Object variable(Invocation invocation, String name) {
                return "42";
            }

            @Override
            public Object request(Invocation invocation) {
                return servletRequest();
            }

            @Override
            public Object returnObject(Invocation invocation) {
                return account;
            }
        });
        return engine(null)
                .decide(requestBy(LISI.withPrincipal(account)), new NamedRequirement("rule", List.of(attribute)))
                .explain();
    }

    private Object servletRequest() {
        return proxy(HttpServletRequest.class, (self, method, arguments) -> {
            requestCalls.add(method.getName());
            return switch (method.getName()) {
                case "getMethod" -> "GET";
                case "getHeader" -> "yes";
                case "isSecure" -> true;
                case "getAttribute" ->
                    arguments[0].equals("self") ? self : proxy(ServletContext.class, (context, called, given) -> null);
                default -> null;
            };
        });
    }

    private static Object proxy(Class<?> type, java.lang.reflect.InvocationHandler handler) {
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
    }

    public static final class Account {
        public final int level = 3;
        public final List<String> tags = new ArrayList<>(List.of("a"));

        public static boolean shared() {
            return true;
        }

        public String getOwner() {
            return "lisi";
        }

        public boolean isActive() {
            return true;
        }

        public boolean owns(long id) {
            return id == 42;
        }

        public boolean any(String first, String... more) {
            return !first.isEmpty() || more.length > 0;
        }

        public Map<String, Object> getClaims() {
            return Map.of("class", "gold", "type", String.class);
        }

        public List<Object> getThings() {
            return List.of(String.class);
        }

        public Class<?> getKind() {
            return String.class;
        }

        public Class<?>[] getKinds() {
            return new Class<?>[] {String.class};
        }

        public Object getHidden() {
            return Thread.currentThread();
        }

        public boolean report(java.io.PrintWriter out) {
            return out != null;
        }

        public boolean agrees(boolean answer) {
            return answer;
        }

        public void touch() {}
    }

    private static final class Permissions implements PermissionEvaluator {
        @Override
        public boolean hasPermission(Authentication caller, Object target, Object permission) {
            return List.of(caller.getName(), target, permission).equals(List.of("lisi", "42", "read"));
        }

        @Override
        public boolean hasPermission(Authentication caller, Object id, String type, Object permission) {
            return type.equals("Doc") && hasPermission(caller, id, permission);
        }
    }
}
