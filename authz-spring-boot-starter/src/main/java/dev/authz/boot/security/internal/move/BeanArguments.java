package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.Tokens;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.util.ClassUtils;

/** Makes sure that a bean which an expression calls would get from authz what it gets from Spring Security. */
final class BeanArguments {
    // The objects in which the two differ, where no name or principal is taken from them.
    private static final Pattern OWN_OBJECT = Pattern.compile(
            "#root|#this|(?<![\\w.#])(get)?[aA]uthentication\\b(?!(\\(\\))?\\.(name|principal|getName|getPrincipal)\\b)");

    private BeanArguments() {}

    /** Takes a chain that starts with a bean, and throws {@link AccessReader.Untranslatable}. */
    static void check(SpelNode chain, BeanFactory beans, Tokens tokens) {
        Class<?> bean = beans.getType(chain.getChild(0).toStringAST().replaceAll("[@']", ""));
        for (int step = 1; step < chain.getChildCount(); step++) {
            SpelNode call = chain.getChild(step);
            for (int i = 0; i < call.getChildCount(); i++) {
                String argument = call.getChild(i).toStringAST();
                if (OWN_OBJECT.matcher(argument.replaceAll("'[^']*'", "")).find()
                        && !(step == 1
                                && bean != null
                                && call instanceof MethodReference named
                                && isConverted(bean, named, i, tokens))) {
                    throw new AccessReader.Untranslatable(
                            chain.toStringAST() + " would get another object for " + argument
                                    + ". Declare that parameter as an Authentication or a Collection<? extends GrantedAuthority>");
                }
            }
        }
    }

    private static boolean isConverted(Class<?> bean, MethodReference call, int position, Tokens tokens) {
        String argument = call.getChild(position).toStringAST();
        return Stream.of(ClassUtils.getUserClass(bean).getMethods())
                .filter(method -> method.getName().equals(call.getName()) && !method.isBridge())
                .map(method -> position < method.getParameterCount()
                        ? ResolvableType.forMethodParameter(method, position)
                        : ResolvableType.NONE)
                .allMatch(type -> argument.equals("authentication")
                        ? tokens.takesCaller(type.toClass())
                        : argument.matches("authentication\\.(authorities|getAuthorities\\(\\))")
                                && type.asCollection().getGeneric().toClass() == GrantedAuthority.class);
    }
}
