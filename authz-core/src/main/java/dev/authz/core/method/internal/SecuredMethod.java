package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.expression.internal.syntax.BuiltInFunction;
import dev.authz.core.lint.internal.Satisfiability;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One method of one class, with the annotations that govern it. */
public final class SecuredMethod {
    /**
     * The compiled annotations.
     *
     * @param before those that must each pass before the call
     * @param all those, and then the one for after the call
     * @param attributes the attributes of them all
     * @param open whether they all permit everybody, so that no caller is needed
     * @param timing when {@code after} can be judged
     * @param findings what is doubtful, or keeps an annotation from meaning what it says
     */
    public record Checks(
            List<Requirement> before,
            @Nullable Requirement after,
            List<Requirement> all,
            List<ConfigAttribute> attributes,
            boolean open,
            @Nullable ResultTiming timing,
            List<Finding> findings) {
        public static final Checks UNREADABLE =
                new Checks(List.of(), null, List.of(), List.of(), false, null, List.of());

        /** Whether whoever has passed these would pass the others too. */
        public boolean imply(Checks others, Engine engine) {
            return !others.equals(UNREADABLE)
                    && others.all.stream().allMatch(each -> Satisfiability.implies(before, each, engine));
        }
    }

    private final Class<?> type;
    private final Method method;
    private final List<Declaration> declarations;

    SecuredMethod(Class<?> type, Method method, List<Declaration> declarations) {
        this.type = type;
        this.method = method;
        this.declarations = List.copyOf(declarations);
    }

    /** The most specific declaration, which is the one that runs. */
    public Method method() {
        return method;
    }

    public String place() {
        return Declaration.placeOf(type, method);
    }

    public String annotations() {
        return declarations.stream().map(Declaration::text).collect(Collectors.joining(" "));
    }

    public boolean checksResult() {
        return declarations.stream().anyMatch(declaration -> declaration.family() == AnnotationFamily.POST);
    }

    public boolean restrictsCallers() {
        return !declarations.stream().allMatch(Declaration::permitsAll);
    }

    public boolean isAnnotatedItself() {
        return declarations.stream().anyMatch(declaration -> declaration.method() != null && !declaration.permitsAll());
    }

    /**
     * Compiles the annotations.
     *
     * @throws InvalidConfigurationException with the faults of them all
     */
    public Checks compile(Engine engine) {
        return compile(engine, new SharedWork());
    }

    public Checks compile(Engine engine, SharedWork shared) {
        Faults faults = new Faults();
        List<Requirement> before = new ArrayList<>();
        List<Requirement> all = new ArrayList<>();
        Requirement after = null;
        ResultTiming timing = null;
        List<Finding> findings = new ArrayList<>();
        for (Declaration declaration : declarations) {
            Consumer<String> report = problem -> faults.add(declaration.place(), declaration.text(), problem);
            AnnotationRequirement requirement =
                    new AnnotationRequirement(declaration, attributes(declaration, engine, shared, report));
            if (faults.count() == 0) {
                AnnotationReview review = new AnnotationReview(declaration, requirement, type, method, engine);
                findings.addAll(review.findings(shared));
                timing = declaration.family() == AnnotationFamily.POST ? review.timing() : timing;
            }
            engine.noteAuthorities(requirement.getAttributes());
            all.add(requirement);
            if (declaration.family() == AnnotationFamily.POST) {
                after = requirement;

            } else {
                before.add(requirement);
            }
        }
        faults.throwIfAny();
        List<ConfigAttribute> attributes =
                all.stream().flatMap(each -> each.getAttributes().stream()).toList();
        boolean open = all.stream().allMatch(each -> Engine.isPermitAll(each.getAttributes()));
        return new Checks(
                List.copyOf(before), after, List.copyOf(all), attributes, open, timing, List.copyOf(findings));
    }

    private List<ConfigAttribute> attributes(
            Declaration declaration, Engine engine, SharedWork shared, Consumer<String> report) {
        List<String> values = declaration.values();
        if (declaration.placeholder() != null) {
            report.accept(
                    "Templates in meta-annotations are not filled in, so " + declaration.placeholder()
                            + " would be taken literally. Write one annotation for each case, or use @AliasFor; for Spring Security's annotations, turn on @EnableMethodSecurity.");
            return List.of();
        }
        if (values.isEmpty()
                && (declaration.family() == AnnotationFamily.SECURED
                        || declaration.name().equals("RolesAllowed"))) {
            report.accept("The list is empty. Name who may call, or use @PermitAll or @DenyAll.");
            return List.of();
        }
        if (declaration.family() == AnnotationFamily.SECURED) {
            values.forEach(value -> engine.whyUnsupported(value).ifPresent(report));
            return values.stream().map(ConfigAttribute::of).toList();
        }
        if (declaration.family() == AnnotationFamily.JSR_250 && values.stream().anyMatch(role -> role.contains("("))) {
            report.accept("This takes names of roles. An expression belongs in @PreAuthorize.");
        }
        // As one expression, a list of roles means any of them under every strategy.
        String text = switch (declaration.name()) {
            case "PermitAll" -> "permitAll";
            case "DenyAll" -> "denyAll";
            case "RolesAllowed" -> BuiltInFunction.HAS_ANY_ROLE.spelledWith(values);
            default -> values.get(0);
        };
        ExpressionUse use = declaration.use();
        // Not computeIfAbsent: compiling may create beans, which may be secured themselves.
        Expression expression = shared.expressions.get(List.of(text, use));
        expression = expression != null ? expression : Expression.compile(text, use, engine.environment(), report);
        if (expression == null) {
            return List.of();
        }
        shared.expressions.put(List.of(text, use), expression);
        CallBindings bindings = new CallBindings(declaration, method);
        bindings.check(expression).forEach(report);
        return List.of(new ExpressionAttribute(expression, bindings));
    }
}
