package dev.authz.core.expression.internal.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.authz.core.Table;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IpRangeTest {

    @TestFactory
    Stream<DynamicTest> aRangeHoldsTheAddressesWithItsPrefix() {
        return Table.of(
                """
10.0.0.1 | 10.0.0.1 | 10.0.0.0
10.0.0.1/32 | 10.0.0.1 | 10.0.0.0
10.9.9.9/8 | 10.255.0.1 | 11.0.0.0
172.16.0.0/12 | 172.31.255.255 | 172.32.0.0
192.0.2.128/25 | 192.0.2.255 | 192.0.2.127
192.0.2.0/31 | 192.0.2.1 | 192.0.2.2
0.0.0.0/0 | 203.0.113.9 | ::1
::/0 | 2001:db8::1 | 10.0.0.1
::1 | 0:0:0:0:0:0:0:1 | ::2
::1/128 | [::1] | 127.0.0.1
2001:DB8::/33 | 2001:db8:7fff::1 | 2001:db8:8000::1
fe80::/10 | fe80::1%eth0 | [fec0::1%2]
10.0.0.0/8 | ::ffff:10.1.2.3 | ::ffff:11.1.2.3
::ffff:10.0.0.0/104 | 10.1.2.3 | 11.1.2.3
""",
                row -> {
                    assertThat(IpRange.parse(row[0]).contains(row[1])).isTrue();
                    assertThat(IpRange.parse(row[0]).contains(row[2])).isFalse();
                });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "localhost", "10.0.0", "10.0.0.256", "010.0.0.1", "1", "10.0.0.*", ":::", "1:2", "[::1"})
    void anythingButALiteralIsRefused(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IpRange.parse(text))
                .withMessageContaining("is not an IP address");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> IpRange.parse("::/0").contains(text))
                .withMessageContaining("is not an IP address");
    }

    @TestFactory
    Stream<DynamicTest> aPrefixLengthOutOfRangeIsRefused() {
        return Table.of(
                """
10.0.0.0/33 | from 0 to 32.
10.0.0.0/-1 | from 0 to 32.
10.0.0.0/ | from 0 to 32.
::/129 | from 0 to 128.
::ffff:10.0.0.0/95 | from 96 to 128.
""",
                row -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> IpRange.parse(row[0]))
                        .withMessageEndingWith(row[1]));
    }
}
