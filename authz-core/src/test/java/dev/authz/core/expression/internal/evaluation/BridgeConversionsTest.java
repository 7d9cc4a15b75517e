package dev.authz.core.expression.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Fixtures;
import dev.authz.core.expression.internal.sandbox.Conversions;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CoreBridge;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.TypeConverter;

class BridgeConversionsTest {
    record Token(String name) {}

    record Authority(Object name) {}

    private static final TypeConverter CONVERTER = new BridgeConversions(
            new CoreBridge() {
                @Override
                public boolean takesToken(Class<?> type) {
                    return type == Token.class;
                }

                @Override
                public Object tokenOf(Authentication caller) {
                    return new Token(caller.getName());
                }

                @Override
                public Collection<?> authoritiesAs(
                        Class<?> type, Collection<?> names, Supplier<Authentication> caller) {
                    return type == Authority.class
                            ? names.stream().map(Authority::new).toList()
                            : null;
                }
            },
            () -> Fixtures.LISI,
            Conversions.OPEN);

    private static Object convert(Object value, TypeDescriptor target) {
        return CONVERTER.convertValue(value, TypeDescriptor.forObject(value), target);
    }

    private static boolean canConvert(Class<?> source, Class<?> target) {
        return CONVERTER.canConvert(TypeDescriptor.valueOf(source), TypeDescriptor.valueOf(target));
    }

    @Test
    void onlyTheCallerBecomesAToken() {
        assertThat(convert(Fixtures.LISI, TypeDescriptor.valueOf(Token.class))).isEqualTo(new Token("lisi"));
        assertThat(convert(Fixtures.LISI, TypeDescriptor.valueOf(Object.class))).isSameAs(Fixtures.LISI);
        assertThat(List.of(canConvert(Authentication.class, Token.class), canConvert(String.class, Long.class)))
                .containsOnly(true);
        assertThat(List.of(canConvert(Long.class, Token.class), canConvert(Authentication.class, Long.class)))
                .containsOnly(false);
    }

    @Test
    void namesBecomeAuthoritiesOnlyWhereThoseAreAskedFor() {
        assertThat(convert(List.of("7"), TypeDescriptor.collection(Set.class, TypeDescriptor.valueOf(Authority.class))))
                .isEqualTo(Set.of(new Authority("7")));
        assertThat(convert(List.of("7"), TypeDescriptor.collection(Set.class, TypeDescriptor.valueOf(Long.class))))
                .isEqualTo(Set.of(7L));
    }
}
