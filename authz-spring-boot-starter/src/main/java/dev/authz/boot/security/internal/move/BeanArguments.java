package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.Tokens;
import dev.authz.core.identity.RoleHierarchy;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.util.ClassUtils;

/** Makes sure that a bean which an expression calls would get from authz what it gets from Spring Security. */
record BeanArguments(BeanFactory beans, Tokens tokens, RoleHierarchy hierarchy, ChainRules rules) {
    // The objects in which the two differ, where no name or principal is taken from them.
    private static final Pattern OWN_OBJECT = Pattern.compile(
            "#root|#this|(?<![\\w.#])(get)?[aA]uthentication\\b(?!(\\(\\))?\\.(name|principal|getName|getPrincipal)\\b)");

    private static final Pattern REQUEST =
            Pattern.compile("(?<![\\w.#])(get)?[rR]equest\\b(?!(\\(\\))?\\.(?!isUserInRole))");

    /** Takes a chain that starts with a bean, and throws {@link AccessReader.Untranslatable}. */
    void check(SpelNode chain) {
        Class<?> bean = beans.getType(chain.getChild(0).toStringAST().replaceAll("[@']", ""));
        for (int step = 1; step < chain.getChildCount(); step++) {
            SpelNode call = chain.getChild(step);
            for (int i = 0; i < call.getChildCount(); i++) {
                String argument = call.getChild(i).toStringAST();
                checkMeaning(chain, Literals.emptied(argument));
                if (OWN_OBJECT.matcher(Literals.emptied(argument)).find()
                        && !(step == 1
                                && bean != null
                                && call instanceof MethodReference named
                                && isConverted(bean, named, i))) {
                    throw new AccessReader.Untranslatable(
                            chain.toStringAST() + " would get another object for " + argument
                                    + ". Declare that parameter as an Authentication or a Collection<? extends GrantedAuthority>");
                }
            }
        }
    }

    private void checkMeaning(SpelNode chain, String argument) {
        if (REQUEST.matcher(argument).find() && !new RequestDifferences(hierarchy, rules).hasSameRoles()) {
            throw new AccessReader.Untranslatable(
                    chain.toStringAST()
                            + " would get a request whose isUserInRole follows authz's role hierarchy and prefix. If the bean does not ask that, copy the expression as it is");
        }
    }

    private boolean isConverted(Class<?> bean, MethodReference call, int position) {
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
