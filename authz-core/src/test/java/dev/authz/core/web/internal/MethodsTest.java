package dev.authz.core.web.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MethodsTest {

    @Test
    void eachNameHasItsOwnBitAndAllCoversThem() {
        List<Integer> bits = Stream.concat(Methods.NAMES.stream(), Stream.of("REPORT"))
                .map(Methods::bit)
                .toList();
        assertThat(bits).doesNotHaveDuplicates().allMatch(bit -> Integer.bitCount(bit) == 1);
        assertThat(bits.stream().mapToInt(bit -> bit).sum()).isEqualTo(Methods.ALL);
    }

    @Test
    void letterCaseIsIgnored() {
        assertThat(Methods.bit("gEt")).isEqualTo(Methods.GET);
    }

    @Test
    void getGovernsHeadButNotTheReverse() {
        assertThat(Methods.governedBy(List.of("GET"))).isEqualTo(Methods.GET | Methods.HEAD);
        assertThat(Methods.governedBy(List.of("HEAD", "PUT"))).isEqualTo(Methods.HEAD | Methods.bit("PUT"));
    }

    @Test
    void namingNoMethodGovernsAll() {
        assertThat(Methods.governedBy(List.of())).isEqualTo(Methods.ALL);
    }

    @Test
    void theExampleIsTheMostEverydayMethod() {
        assertThat(Methods.example(Methods.governedBy(List.of("LOCK", "POST")))).isEqualTo("POST");
        assertThat(Methods.example(Methods.OTHER)).isEqualTo("REPORT");
    }
}
