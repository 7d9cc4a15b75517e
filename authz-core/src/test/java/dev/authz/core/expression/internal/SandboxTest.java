package dev.authz.core.expression.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SandboxTest {
    private final Application application = new Application();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "T(Math)",
                "new String('a')",
                "new int[1]",
                "principal.class",
                "principal?.Class",
                "principal.getClass()",
                "principal['class']",
                "principal[class]",
                "principal.classLoader",
                "@account.things.![#this.class]",
                "@account.kind",
                "@account.getKinds()",
                "@account.shared()",
                "@account.shared",
                "@loader",
                "authentication.notify()",
                "request.servletContext",
                "request.session.getServletContext()",
                "request.getRequestDispatcher('/')",
                "request.asyncContext",
                "request.reader",
                "request.getInputStream()",
                "request.parts",
                "@account.things.add('a')",
                "@account.claims.remove('a')",
                "request.logout()",
                "request.logout",
                "request.session.invalidate()",
                "@account.any(T(Math).toString())"
            })
    void whatIsVisibleAtLoadIsRefusedAtLoad(String value) {
        assertThat(application.problems(ExpressionUse.RULE, value + " != null"))
                .singleElement()
                .asString()
                .startsWith("A rule may not use");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "principal['cla' + 'ss']",
                "principal.kind",
                "principal.getKind()",
                "principal.kinds",
                "@account.hidden",
                "@account.things[0].name",
                "@account.things[0].getName()",
                "@account.things.![name]",
                "{'text', @account.things[0]}.![toString()]",
                "principal.equals(@account.things[0])",
                "request.getAttribute('context')",
                "request.getAttribute('self').logout()",
                "request.getAttribute('self').changeSessionId"
            })
    void whatShowsOnlyAtRunTimeIsRefusedThen(String value) {
        assertThat(application.run(ExpressionUse.RULE, "(" + value + ") != null"))
                .startsWith("DENIED")
                .contains("A rule may not use");
        assertThat(application.requestCalls).doesNotContain("logout", "changeSessionId");
    }

    @ParameterizedTest
    @ValueSource(strings = {"principal.shared()", "principal.shared"})
    void aStaticMethodIsNotFoundAtRunTime(String text) {
        assertThat(application.run(ExpressionUse.RULE, text))
                .startsWith("DENIED")
                .contains("it threw");
    }

    @ParameterizedTest
    @ValueSource(strings = {"add('b')", "remove(0) != null", "removeAll({'a'})", "listIterator().add('b') == null"})
    void aCollectionThatShowsOnlyAtRunTimeCanBeReadButNotChanged(String call) {
        assertThat(application.run(ExpressionUse.RULE, "principal.tags." + call))
                .startsWith("DENIED");
        assertThat(application.run(ExpressionUse.RULE, "principal.tags.size() == 1 and principal.tags.contains('a')"))
                .startsWith("GRANTED");
    }

    @Test
    void convertingAnArgumentCannotOpenAFile(@TempDir Path directory) {
        Path file = directory.resolve("report");
        String explanation = application.run(ExpressionUse.RULE, "principal.report('" + file + "')");
        assertThat(file).doesNotExist();
        assertThat(explanation).startsWith("DENIED");
    }
}
