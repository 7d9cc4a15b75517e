package dev.authz.core.path.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Table;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class PathReaderTest {
    private static String outcome(PathReader reader, String raw) {
        try {
            return reader.read(raw);
        } catch (AmbiguousPathException e) {
            return e.kind();
        }
    }

    @TestFactory
    Stream<DynamicTest> aPathIsDecodedOrRefusedByKindWhateverIsAllowed() {
        return Table.of(
                """
/ | /
/a/b/ | /a/b/
/a b/~x | /a b/~x
/a%20b+c/ | /a b+c/
/%E4%B8%ad/文 | /中/文
/%F0%9F%98%80😀 | /😀😀
/.well-known/a..b/... | /.well-known/a..b/...
/a%3Fb%23 | /a?b#
a/b | no leading slash
// | a double slash
/a//b | a double slash
/a// | a double slash
/. | a dot segment
/a/./b | a dot segment
/a/../b | a dot segment
/a/.. | a dot segment
/a\\b | a backslash
/a%5cb | a backslash
/a%2Fb | an encoded slash
/a%2fb | an encoded slash
/%2e%2E/a | an encoded dot
/a%00 | a control character
/a%0Ab | a control character
/a\tb | a control character
/a\177 | a control character
/a%C2%85 | a control character
/a%E2%80%A8 | a control character
/a%E2%80%A9 | a control character
/a\u2028 | a control character
/%FF | invalid UTF-8
/%C0%AF | invalid UTF-8
/%E4%B8a | invalid UTF-8
/%ED%A0%80 | invalid UTF-8
/a% | a malformed percent escape
/a%4 | a malformed percent escape
/a%g1 | a malformed percent escape
/a%1g | a malformed percent escape
/;a/b | a semicolon
""",
                row -> {
                    assertThat(outcome(PathReader.STRICT, row[0])).isEqualTo(row[1]);
                    assertThat(outcome(new PathReader(true, true), row[0])).isEqualTo(row[1]);
                });
    }

    @TestFactory
    Stream<DynamicTest> eachOptInAdmitsOnlyItsOwnKind() {
        return Table.of(
                """
/a;v=1/b;w | a semicolon | /a/b | a semicolon
/a%3Bb | a semicolon | /a;b | a semicolon
/a/..;/b | a semicolon | a dot segment | a semicolon
/a;v=%2F | a semicolon | an encoded slash | a semicolon
/100%25 | an encoded percent sign | an encoded percent sign | /100%
/a%252Fb | an encoded percent sign | an encoded percent sign | /a%2Fb
""",
                row -> assertThat(Stream.of(PathReader.STRICT, new PathReader(true, false), new PathReader(false, true))
                                .map(reader -> outcome(reader, row[0])))
                        .containsExactly(row[1], row[2], row[3]));
    }

    @Test
    void halfASurrogatePairIsRefused() {
        assertThat(outcome(PathReader.STRICT, "/a" + (char) 0xd83d)).isEqualTo("invalid UTF-8");
    }

    @Test
    void anEmptyPathIsTheRoot() {
        assertThat(PathReader.STRICT.read("")).isEqualTo("/");
    }

    @Test
    void aPlainPathIsNotCopied() {
        String plain = "/a b/c.js/~/";
        assertThat(PathReader.STRICT.read(plain)).isSameAs(plain);
    }
}
