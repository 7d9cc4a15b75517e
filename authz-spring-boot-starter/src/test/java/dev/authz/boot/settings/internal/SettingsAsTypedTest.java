package dev.authz.boot.settings.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Echo;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.Strategy;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.mock.env.MockEnvironment;

class SettingsAsTypedTest {
    @TempDir
    Path folder;

    private final MockEnvironment environment = new MockEnvironment();

    /** Adds a file below those added before it. */
    private Settings read(String name, String text, Charset charset) throws IOException {
        Path file = Files.writeString(folder.resolve(name), text, charset);
        PropertySourceLoader loader =
                name.endsWith(".yml") ? new YamlPropertySourceLoader() : new PropertiesPropertySourceLoader();
        loader.load(name, new FileSystemResource(file)).forEach(environment.getPropertySources()::addLast);
        return SettingsReader.read(environment);
    }

    private Settings yaml(String text) throws IOException {
        return read("application.yml", text, UTF_8);
    }

    private void variables(Map<String, Object> variables) {
        environment.getPropertySources().addFirst(new SystemEnvironmentPropertySource("systemEnvironment", variables));
    }

    private static RuleDraft onlyRule(Settings settings) {
        assertThat(settings.faults()).isEmpty();
        assertThat(settings.rules()).hasSize(1);
        return settings.rules().get(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "authz: {strategy: CONSENSUS, allow-if-tied: false}",
                "authz: {Strategy: ' Consensus ', allowIfTied: 'No'}",
                "authz.strategy: consensus\r\nauthz.allow_if_tied: off\r\n"
            })
    void letterCaseAndStraySpacesDoNotMatter(String text) throws IOException {
        Settings settings = yaml(text);

        assertThat(settings.faults()).isEmpty();
        assertThat(settings.voting().strategy()).isEqualTo(Strategy.CONSENSUS);
        assertThat(settings.voting().allowIfTied()).isFalse();
    }

    @Test
    void methodsInOneStringAndAnyCaseGovernRealRequests() {
        try (App app = App.start("""
                authz.rules:
                  - {path: "/a/{id:[0-9]{2,3}}, /b", method: " get , Post", access: permitAll}
                """, Echo.class)) {
            assertThat(Stream.of(app.get("/a/123"), app.call("POST", "/b"), app.call("PUT", "/b"), app.get("/a/1"))
                            .map(Call::status))
                    .containsExactly(200, 200, 401, 401);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /a, /b                  | /a /b
            /a,/b,                  | /a /b
            [/a, " /b "]            | /a /b
            ["/a, /b", /c]          | /a /b /c
            ["/a,b"]                | /a,b
            /a/{id:[0-9]{2,3}}, /b  | /a/{id:[0-9]{2,3}} /b
            ["/a/{id:[0-9]{2,3}}"]  | /a/{id:[0-9]{2,3}}
            """)
    void commasSplitPatternsExceptInsideBraces(String typed, String patterns) throws IOException {
        RuleDraft rule = onlyRule(yaml("authz.rules:\n  - access: permitAll\n    path: " + typed));

        assertThat(rule.paths()).map(Located::text).containsExactly(patterns.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "ISO-8859-1, false"})
    void propertiesFilesKeepTheirLetters(Charset charset, boolean marked) throws IOException {
        String text =
                (marked ? "\ufeff" : "") + "authz.rules[0].path=/café/voilà\r\nauthz.rules[0].access=denyAll  \r\n";

        assertThat(onlyRule(read("application.properties", text, charset)).paths())
                .containsExactly(new Located("/café/voilà", "application.properties:1"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void aPropertiesFileInUtf16IsRefused(Charset charset) throws IOException {
        assertThat(read("application.properties", "\ufeffauthz.strategy=unanimous\r\n", charset)
                        .faults())
                .singleElement()
                .asString()
                .contains("Save it as UTF-8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void yamlWithAByteOrderMarkIsReadAsTyped(Charset charset) throws IOException {
        Settings settings = read("application.yml", "\ufeffauthz.users: [{name: 张三, password: 0123}]\r\n", charset);

        assertThat(settings.users().get(0).password().text()).isEqualTo("0123");
    }

    @Test
    void aProfileInAMarkedPropertiesFileGovernsRealRequests() {
        byte[] file = """
                \ufeffauthz.reject-public-invocations=false
                authz.rules[0].path=/tea
                authz.rules[0].access=denyAll
                #---
                spring.config.activate.on-profile=dev
                authz.rules[0].path=/café
                authz.rules[0].access=denyAll
                """.getBytes(UTF_8);

        try (App app = App.start("application.properties", file, List.of("--spring.profiles.active=dev"), Echo.class)) {
            assertThat(app.get("/caf%C3%A9").status()).isEqualTo(401);
            assertThat(app.get("/tea").status()).isEqualTo(200);
        }
    }

    @Test
    void environmentVariablesOverrideFiles() throws IOException {
        variables(Map.of(
                "AUTHZ_RULES_0_PATH",
                "/a",
                "AUTHZ_RULES_0_METHOD_0",
                "GET",
                "AUTHZ_RULES_0_ACCESS",
                "denyAll",
                "AUTHZ_ALLOW_IF_TIED",
                "false",
                "AUTHZ_LOGIN_LOGOUTURL",
                "/bye"));

        Settings settings =
                yaml("authz: {allow-if-tied: true, strategy: consensus, rules: [{path: /b, access: permitAll}]}");

        assertThat(onlyRule(settings).paths())
                .containsExactly(new Located("/a", "environment variable AUTHZ_RULES_0_PATH"));
        assertThat(onlyRule(settings).methods()).map(Located::text).containsExactly("GET");
        assertThat(settings.voting().allowIfTied()).isFalse();
        assertThat(settings.voting().strategy()).isEqualTo(Strategy.CONSENSUS);
        assertThat(settings.login().logoutUrl()).isEqualTo("/bye");
    }

    @Test
    void aMisspeltVariableIsAFaultAndThoseOfKubernetesAndOtherProgramsAreNot() {
        variables(Map.of(
                "AUTHZ_STRATEGI",
                "unanimous",
                "AUTHZ_PORT",
                "80",
                "AUTHZ_SERVICE_HOST",
                "authz",
                "AUTHZ_PORT_80_TCP",
                "x",
                "AUTHZ_PORT_80_TCP_PORT",
                "80",
                "AUTHZ_WEB_SERVICE_PORT",
                "80",
                "AUTHZ_NODE_2_NAME",
                "b"));

        assertThat(SettingsReader.read(environment).faults())
                .singleElement()
                .asString()
                .contains("AUTHZ_STRATEGI", "Did you mean strategy?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0123", "1_000", "0x1F", "1.10", "1e3", "+12", "12:30", "yes", "Off", "2024-01-01", "a#b"})
    void aPasswordStaysAsTyped(String password) throws IOException {
        Settings settings = yaml("authz.users:\n  - name: 007\n    password: " + password + " # a remark");

        assertThat(settings.users()).singleElement().satisfies(user -> {
            assertThat(user.name().text()).isEqualTo("007");
            assertThat(user.password().text()).isEqualTo(password);
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            access: #id == principal.name      | start of a comment
            access: principal.name == #id      | start of a comment
            access: authenticated and #id == 1 | start of a comment
            access: ! hasRole('A')             | leading !
            access:                            | empty
            method:                            | empty
            method: []                         | empty
            method: " , "                      | empty
            attributes: [ROLE_A, ""]           | empty
            strategy:                          | empty
            methods: GET                       | Did you mean method?
            access: [a, b]                     | takes one value
            access: {a: b}                     | takes one value
            name: ${absent}                    | placeholder
            """)
    void whatWouldChangeARuleUnseenIsRefusedWithItsCause(String line, String cause) throws IOException {
        assertThat(yaml("authz.rules:\n  - path: /a/{id}\n    " + line).faults())
                .singleElement()
                .asString()
                .contains("application.yml:3", cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "authenticated # staff only",
                "authenticated #staff",
                "\"authenticated\" #staff",
                ">\n      authenticated"
            })
    void aRealCommentIsNoFault(String typed) throws IOException {
        assertThat(onlyRule(yaml("authz.rules:\n  - path: /a\n    access: " + typed))
                        .access()
                        .text())
                .isEqualTo("authenticated");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rule: [{path: /a}]                                      | Did you mean rules?
            login.pgae: /a                                          | Did you mean login.page?
            rules: {path: /a}                                       | start with a dash
            allow-if-tied: maybe                                    | true or false
            reject-public-invocations:                              | empty
            lint: warm                                              | Did you mean warn?
            web.allow-in-path: backslash                            | semicolon, encoded-percent
            login.page: https://other.example/login                 | plain path
            login.page: /logout                                     | same path
            login.trusted-origins: "*"                              | no path or wildcard
            users: {name: a, password: b}                           | start with a dash
            users: [{name: a}]                                      | needs a name and a password
            users: [{name: a, password: b}, {name: a, password: c}] | two users
            users: [{name: "a:b", password: c}]                     | colon
            source.poll-interval: soon                              | not a time
            """)
    void aFaultySettingIsNamedWithItsRemedy(String line, String remedy) throws IOException {
        assertThat(yaml("authz:\n  " + line).faults())
                .singleElement()
                .asString()
                .contains("application.yml:2", remedy);
    }

    @ParameterizedTest
    @ValueSource(strings = {"authz:", "authz: {}", "authz: {rules: [], users: , login: , web: {}, role-hierarchy: }"})
    void anEmptySectionLeavesTheDefaults(String text) throws IOException {
        Settings settings = yaml(text);

        assertThat(settings.faults()).isEmpty();
        assertThat(settings.voting().rejectPublicInvocations()).isTrue();
        assertThat(settings.rules()).isEmpty();
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aProfilesRulesReplaceTheWholeListAndTheLogSaysSo(CapturedOutput log) throws IOException {
        read("application-dev.yml", "authz.rules: [{path: /dev, access: permitAll}]", UTF_8);

        Settings settings =
                yaml("authz.rules: [{path: /a, method: GET, access: denyAll}, {path: /b, access: denyAll}]");

        assertThat(onlyRule(settings).methods()).isEmpty();
        assertThat(log.getAll()).containsOnlyOnce("application-dev.yml:1 replaces");
    }
}
