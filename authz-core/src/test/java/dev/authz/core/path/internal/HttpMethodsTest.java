package dev.authz.core.path.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HttpMethodsTest {

    @Test
    void eachNameHasItsOwnBitAndAllCoversThem() {
        List<Integer> bits = Stream.concat(HttpMethods.NAMES.stream(), Stream.of("REPORT"))
                .map(HttpMethods::bit)
                .toList();
        assertThat(bits).doesNotHaveDuplicates().allMatch(bit -> Integer.bitCount(bit) == 1);
        assertThat(bits.stream().mapToInt(bit -> bit).sum()).isEqualTo(HttpMethods.ALL);
    }

    @Test
    void letterCaseIsIgnored() {
        assertThat(HttpMethods.bit("gEt")).isEqualTo(HttpMethods.GET);
    }

    @Test
    void getGovernsHeadButNotTheReverse() {
        assertThat(HttpMethods.governedBy(List.of("GET"))).isEqualTo(HttpMethods.GET | HttpMethods.HEAD);
        assertThat(HttpMethods.governedBy(List.of("HEAD", "PUT"))).isEqualTo(HttpMethods.HEAD | HttpMethods.bit("PUT"));
    }

    @Test
    void namingNoMethodGovernsAll() {
        assertThat(HttpMethods.governedBy(List.of())).isEqualTo(HttpMethods.ALL);
    }

    @Test
    void theExampleIsTheMostEverydayMethod() {
        assertThat(HttpMethods.example(HttpMethods.governedBy(List.of("LOCK", "POST"))))
                .isEqualTo("POST");
        assertThat(HttpMethods.example(HttpMethods.OTHER)).isEqualTo("REPORT");
    }
}
