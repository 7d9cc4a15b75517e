package dev.authz.core.expression.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.identity.RoleHierarchy;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstantsTest {
    public enum Kind {
        OPEN
    }

    public static class Roles {
        public static final String SHARED = "shared";
        public static final Kind KIND = Kind.OPEN;
        public static final Integer NUMBER = 1;
        public final String own = String.valueOf("own");
        public final String hidden = String.valueOf("field");
        public String changing = "changing";

        public String getHidden() {
            return "getter";
        }
    }

    private static final ExpressionEnvironment ENVIRONMENT = new ExpressionEnvironment(
            RoleHierarchy.of(),
            new Beans() {
                @Override
                public Collection<String> names() {
                    return List.of("roles", "lazy");
                }

                @Override
                public Class<?> typeOf(String name) {
                    return Roles.class;
                }

                @Override
                public Object get(String name) {
                    throw new AssertionError("No bean may be made");
                }

                @Override
                public Object existing(String name) {
                    return name.equals("roles") ? new Roles() : null;
                }
            },
            null,
            null,
            ConstantsTest.class.getClassLoader());

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'a' + 'b' + @roles.own    | abown
            @roles.SHARED             | shared
            T(%s).SHARED              | shared
            T(%s).KIND                | OPEN
            T(%s).KIND.name()         | OPEN
            T(%s).KIND.ordinal()      |
            T(%s).KIND.name().trim()  |
            T(%s).SHARED.trim()       |
            T(%s).NUMBER              |
            T(%s).own                 |
            T(no.Such).X              |
            @roles.changing           |
            @roles.hidden             |
            @roles.missing            |
            @lazy.own                 |
            'a' + #b                  |
            #a + 'b'                  |
            +'a'                      |
            """)
    void onlyWhatIsAsFixedAsALiteralIsRead(String text, String value) {
        assertThat(Constants.textOf(Operand.parse(text.replace("%s", Roles.class.getName())), ENVIRONMENT))
                .isEqualTo(value);
    }
}
