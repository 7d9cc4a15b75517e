package dev.authz.core.expression.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.BeanResolver;
import org.springframework.expression.ConstructorResolver;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.MethodResolver;
import org.springframework.expression.OperatorOverloader;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypeComparator;
import org.springframework.expression.TypeConverter;
import org.springframework.expression.TypeLocator;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.support.ReflectiveConstructorResolver;
import org.springframework.expression.spel.support.ReflectiveMethodResolver;
import org.springframework.expression.spel.support.ReflectivePropertyAccessor;
import org.springframework.expression.spel.support.StandardOperatorOverloader;
import org.springframework.expression.spel.support.StandardTypeComparator;
import org.springframework.expression.spel.support.StandardTypeLocator;

/** SpEL's view of one invocation. It is read-only, and cheap enough to make for each evaluation. */
final class Evaluation implements EvaluationContext, BeanResolver {
    private static final TypeComparator COMPARATOR = new StandardTypeComparator();
    private static final OperatorOverloader OVERLOADER = new StandardOperatorOverloader();
    private static final List<PropertyAccessor> OPEN_PROPERTIES = List.of(new ReflectivePropertyAccessor(false));
    private static final List<MethodResolver> OPEN_METHODS = List.of(new ReflectiveMethodResolver());
    private static final List<ConstructorResolver> CONSTRUCTORS = List.of(new ReflectiveConstructorResolver());

    private final boolean sandboxed;
    private final Surroundings surroundings;
    private final Invocation invocation;
    private final Bindings bindings;
    private final TypedValue root;

    Evaluation(
            Site site,
            Surroundings surroundings,
            @Nullable Authentication caller,
            Invocation invocation,
            Bindings bindings) {
        this.sandboxed = site == Site.RULE;
        this.surroundings = surroundings;
        this.invocation = invocation;
        this.bindings = bindings;
        this.root = new TypedValue(new ExpressionRoot(surroundings, caller, invocation, bindings));
    }

    @Override
    public TypedValue getRootObject() {
        return root;
    }

    @Override
    public List<PropertyAccessor> getPropertyAccessors() {
        return sandboxed ? Sandbox.PROPERTIES : OPEN_PROPERTIES;
    }

    @Override
    public List<MethodResolver> getMethodResolvers() {
        return sandboxed ? Sandbox.METHODS : OPEN_METHODS;
    }

    @Override
    public List<ConstructorResolver> getConstructorResolvers() {
        return sandboxed ? List.of() : CONSTRUCTORS;
    }

    @Override
    public BeanResolver getBeanResolver() {
        return this;
    }

    @Override
    public Object resolve(EvaluationContext context, String beanName) {
        return surroundings.beans().get(beanName);
    }

    @Override
    public TypeLocator getTypeLocator() {
        if (sandboxed) {
            throw new IllegalStateException("A rule may not name a type");
        }
        return new StandardTypeLocator(surroundings.classLoader());
    }

    @Override
    public TypeConverter getTypeConverter() {
        return sandboxed ? Conversions.SANDBOXED : Conversions.OPEN;
    }

    @Override
    public TypeComparator getTypeComparator() {
        return COMPARATOR;
    }

    @Override
    public OperatorOverloader getOperatorOverloader() {
        return OVERLOADER;
    }

    @Override
    public @Nullable Object lookupVariable(String name) {
        return bindings.variable(invocation, name);
    }

    @Override
    public boolean isAssignmentEnabled() {
        return false;
    }

    @Override
    public void setVariable(String name, @Nullable Object value) {
        throw new IllegalStateException("An expression may not assign");
    }
}
