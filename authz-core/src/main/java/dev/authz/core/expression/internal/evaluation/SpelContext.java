package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.ComparingMethods;
import dev.authz.core.expression.internal.Comparisons;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.expression.internal.sandbox.Conversions;
import dev.authz.core.expression.internal.sandbox.RuleReach;
import dev.authz.core.expression.internal.sandbox.Sandbox;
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
import org.springframework.expression.spel.support.ReflectivePropertyAccessor;
import org.springframework.expression.spel.support.StandardOperatorOverloader;
import org.springframework.expression.spel.support.StandardTypeLocator;

/** SpEL's view of one invocation. It is read-only, and cheap enough to make for each evaluation. */
record SpelContext(
        boolean sandboxed,
        Comparisons comparisons,
        ExpressionEnvironment environment,
        Invocation invocation,
        Bindings bindings,
        ExpressionRoot root,
        List<Object> beans)
        implements EvaluationContext, BeanResolver, RuleReach {

    private static final OperatorOverloader OVERLOADER = new StandardOperatorOverloader();
    private static final List<PropertyAccessor> OPEN_PROPERTIES = List.of(new ReflectivePropertyAccessor(false));
    private static final List<MethodResolver> OPEN_METHODS = List.of(new ComparingMethods());
    private static final List<ConstructorResolver> CONSTRUCTORS = List.of(new ReflectiveConstructorResolver());

    @Override
    public TypedValue getRootObject() {
        return new TypedValue(root);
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
        Object bean = environment.beans().get(beanName);
        beans.add(bean);
        return bean;
    }

    @Override
    public Object principal() {
        return root.getPrincipal();
    }

    @Override
    public List<String> applicationPackages() {
        return environment.beans().applicationPackages();
    }

    @Override
    public TypeLocator getTypeLocator() {
        if (sandboxed) {
            throw new IllegalStateException("A rule may not name a type");
        }
        return new StandardTypeLocator(environment.classLoader());
    }

    @Override
    public TypeConverter getTypeConverter() {
        TypeConverter conversions = sandboxed ? Conversions.SANDBOXED : Conversions.OPEN;
        return new BridgeConversions(environment.bridge(), root::getAuthentication, conversions);
    }

    @Override
    public TypeComparator getTypeComparator() {
        return comparisons;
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

    /** Throws for a value that a rule may not hold. */
    @Nullable
    Object admitted(@Nullable Object value) {
        if (sandboxed) {
            Sandbox.admit(value);
        }
        return value;
    }
}
