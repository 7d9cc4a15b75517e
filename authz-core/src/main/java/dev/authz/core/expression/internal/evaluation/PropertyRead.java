package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.sandbox.Sandbox;
import dev.authz.core.expression.internal.syntax.Step;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.Expression;

/** Reads a property through its getter, which it keeps for the class that it met last. */
final class PropertyRead implements Value {
    private static final Object[] NO_ARGUMENTS = {};

    private static final ClassValue<Map<String, Optional<KnownMethod>>> GETTERS = new ClassValue<>() {
        @Override
        protected Map<String, Optional<KnownMethod>> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private final Value owner;
    private final String name;
    private final Expression bySpel;
    private volatile @Nullable KnownMethod known;

    PropertyRead(Value owner, Step.Property property) {
        this.owner = owner;
        this.name = property.name();
        this.bySpel = property.source().bySpel();
    }

    @Override
    public @Nullable Object in(SpelContext context) {
        Object target = owner.in(context);
        KnownMethod getter = known;
        if (target != null && (getter == null || getter.type != target.getClass())) {
            getter = GETTERS.get(target.getClass())
                    .computeIfAbsent(name, unused -> find(target))
                    .orElse(null);
            known = getter;
        }
        if (target == null || getter == null) {
            return bySpel.getValue(context, target);
        }
        getter.check(context, target);
        return getter.call(context, target, NO_ARGUMENTS);
    }

    /** On a class, SpEL reads its static members. */
    private Optional<KnownMethod> find(Object target) {
        return Optional.ofNullable(target instanceof Class ? null : Sandbox.getterOf(target.getClass(), name))
                .map(found -> new KnownMethod(target.getClass(), found, name));
    }
}
