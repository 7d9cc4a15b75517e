package dev.authz.core.path.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.authz.core.Table;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class PatternParserTest {

    @TestFactory
    Stream<DynamicTest> aFaultyPatternIsRefusedWithItsRemedy() {
        return Table.of(
                """
admin/** | Write /admin/**.
http://localhost/a | without scheme or host
/a/{*rest}/b | {*rest} may stand only first or last
/{id | The segment {id is malformed
/id} | The segment id} is malformed
/{*a}b | is malformed
/a{*b} | is malformed
/{id:[} | Unclosed character class in the regex
/{id:a/b} | a regex cannot contain a slash
/{id:(a)} | has a capturing group
/x{id:(a)} | has a capturing group
/{} | variable
/{id}/{id} | The variable id appears twice
/{id}/{*id} | The variable id appears twice
/a//b | //, . or ..
/a/./b | //, . or ..
/a/../b | //, . or ..
/a/. | //, . or ..
/a/.. | //, . or ..
/a\\b | a backslash
/a\tb | invisible character
/a\u200bb | invisible character
/a\ufeffb | invisible character
/a;b | a semicolon
/a%20b | Patterns match the decoded path
/100% | encoded-percent
/a?page=1 | The query is not part of the path
/a /b | looks like two
/a，/b | looks like two
/a/＊ | full-width punctuation
""",
                row -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> PatternParser.parse(row[0], PathReader.STRICT))
                        .withMessageContaining(row[1]));
    }

    @TestFactory
    Stream<DynamicTest> aSoundPatternCapturesItsVariables() {
        return Table.of(
                """
/a b/中文 | /a b/中文 | {}
/{id:\\d{2,3}} | /123 | {id=123}
/{id:(?:a;|%)\\}} | /a;} | {id=a;}}
/{name}.{type} | /a.b.c | {name=a.b, type=c}
/**/{id}/x/** | /a/b/x/c/x | {id=b}
/{*head}/x | /a/b/x | {head=/a/b}
/a/{*rest} | /a | {rest=}
/a/{*rest} | /a/b/ | {rest=/b/}
/a**b | /a-b | {}
""",
                row -> assertThat(new java.util.TreeMap<>(
                                PatternParser.parse(row[0], PathReader.STRICT).capture(row[1])))
                        .hasToString(row[2]));
    }

    @Test
    void anOptInAdmitsPatternsThatNeedIt() {
        assertThat(PatternParser.parse("/a;b", new PathReader(true, false)).matches("/a;b"))
                .isTrue();
        assertThat(PatternParser.parse("/100%", new PathReader(false, true)).matches("/100%"))
                .isTrue();
    }

    @Test
    void aMappingNeedNotBeReachable() {
        assertThat(PatternParser.parseMapping("/a;b").isLiteral()).isTrue();
    }

    @Test
    void aPatternWithAVariableIsNotLiteral() {
        assertThat(PatternParser.parseMapping("/a/{b}").isLiteral()).isFalse();
    }

    @Test
    void capturingFromAnotherPathFails() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PatternParser.parseMapping("/a/{b}").capture("/b"))
                .withMessage("/a/{b} does not match the path");
    }

    @Test
    void aCommaInsideBracesDoesNotSplit() {
        assertThat(PatternParser.splitOutsideBraces("/{id:[0-9]{2,3}},/b,/{c,", ','))
                .containsExactly("/{id:[0-9]{2,3}}", "/b", "/{c,");
    }
}
