package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CoreBridge;
import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.TypeConverter;

/** Gives a bean the caller, or their authorities, in Spring Security's types where it asks for those. */
record BridgeConversions(CoreBridge bridge, Supplier<Authentication> asking, TypeConverter others)
        implements TypeConverter {
    private boolean isForCaller(@Nullable TypeDescriptor source, TypeDescriptor target) {
        return source != null && source.getType() == Authentication.class && bridge.takesToken(target.getType());
    }

    @Override
    public boolean canConvert(@Nullable TypeDescriptor source, TypeDescriptor target) {
        return isForCaller(source, target) || others.canConvert(source, target);
    }

    @Override
    public @Nullable Object convertValue(
            @Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
        if (value instanceof Authentication caller && bridge.takesToken(target.getType())) {
            return target.getType().cast(bridge.tokenOf(caller));
        }
        TypeDescriptor element = target.isCollection() ? target.getElementTypeDescriptor() : null;
        Collection<?> authorities = (element != null && value instanceof Collection<?> names)
                ? bridge.authoritiesAs(element.getType(), names, asking)
                : null;
        return authorities == null
                ? others.convertValue(value, source, target)
                : others.convertValue(authorities, TypeDescriptor.forObject(authorities), target);
    }
}
