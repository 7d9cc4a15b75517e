package dev.authz.boot.support;

/** Built-in users whom {@link Call#as} can sign in. */
public final class Users {
    /** Starts an application.yml: admin has the role ADMIN, and user the role USER and the authority read. */
    public static final String YAML = """
            authz.users:
              - {name: admin, password: "{noop}pw", roles: ADMIN}
              - {name: user, password: "{noop}pw", roles: USER, authorities: read}
            """;

    private Users() {}

    /** Submits the login form at its default path. */
    public static Call login(App app, String name) {
        return app.call("POST", "/login").form("username=" + name + "&password=pw");
    }
}
