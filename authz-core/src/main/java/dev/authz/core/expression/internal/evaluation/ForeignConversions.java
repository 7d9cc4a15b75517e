package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.ForeignTypes;
import dev.authz.core.identity.Authentication;
import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.TypeConverter;

/** Gives a bean the caller, or their authorities, in the other library's types where it asks for those. */
record ForeignConversions(ForeignTypes foreign, Supplier<Authentication> asking, TypeConverter others)
        implements TypeConverter {
    private boolean isForCaller(@Nullable TypeDescriptor source, TypeDescriptor target) {
        return source != null && source.getType() == Authentication.class && foreign.takesCaller(target.getType());
    }

    @Override
    public boolean canConvert(@Nullable TypeDescriptor source, TypeDescriptor target) {
        return isForCaller(source, target) || others.canConvert(source, target);
    }

    @Override
    public @Nullable Object convertValue(
            @Nullable Object value, @Nullable TypeDescriptor source, TypeDescriptor target) {
        if (value instanceof Authentication caller && foreign.takesCaller(target.getType())) {
            return target.getType().cast(foreign.tokenOf(caller));
        }
        TypeDescriptor element = target.isCollection() ? target.getElementTypeDescriptor() : null;
        Collection<?> authorities = (element != null && value instanceof Collection<?> names)
                ? foreign.authoritiesAs(element.getType(), names, asking)
                : null;
        return authorities == null
                ? others.convertValue(value, source, target)
                : others.convertValue(authorities, TypeDescriptor.forObject(authorities), target);
    }
}
