package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.check.CheckResult;
import dev.authz.core.expression.internal.check.ExpressionCheck;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.lint.internal.Satisfiability;
import dev.authz.core.vote.Requirement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Holds one sound annotation against the types that its method declares. */
record AnnotationReview(Declaration declaration, Requirement requirement, Class<?> type, Method method, Engine engine) {
    private Condition expression() {
        return Condition.parse(declaration.values().get(0));
    }

    ResultTiming timing() {
        return new ResultTiming(
                expression(),
                ResolvableType.forMethodReturnType(method, type),
                engine.environment().beans());
    }

    List<Finding> findings(SharedWork shared) {
        List<Finding> findings = new ArrayList<>();
        boolean after = declaration.family() == AnnotationFamily.POST;
        Map<String, Class<?>> declared = new HashMap<>();
        if (requirement.getAttributes().stream().anyMatch(Engine::readsVariables)) {
            new CallBindings(Objects.requireNonNullElse(declaration.method(), method), method)
                    .positions()
                    .forEach((name, position) ->
                            declared.put("#" + name, boxed(ResolvableType.forMethodParameter(method, position, type))));
        }
        if (after) {
            timing().check(Declaration.placeOf(type, method), declaration.text())
                    .ifPresent(findings::add);
            if (findings.stream().noneMatch(finding -> finding.severity() == Finding.Severity.ERROR)) {
                declared.put("returnObject", boxed(timing().judged()));
            }
        }
        List<Object> key = List.of(declaration.name(), declaration.values(), declared);
        List<Finding> ofText = shared.findings.get(key);
        if (ofText == null) {
            ofText = ofText(declared, after);
            shared.findings.put(key, ofText);
        }
        ofText.forEach(found -> findings.add(finding(found.severity(), found.message())));
        return findings;
    }

    /** What hangs only on the text and on the types that it reads. */
    private List<Finding> ofText(Map<String, Class<?>> declared, boolean after) {
        List<Finding> findings = new ArrayList<>();
        if (Satisfiability.isUnmeetable(requirement, engine)) {
            findings.add(finding(Finding.Severity.WARNING, Satisfiability.MESSAGE));
        }
        if (!after && declaration.family() != AnnotationFamily.PRE) {
            return findings;
        }
        Condition expression = expression();
        // Without a negation, sides that are never equal keep people out and let nobody in.
        boolean negates = expression.has(Condition.Not.class)
                || expression
                        .find(Condition.Compare.class)
                        .anyMatch(compare -> compare.relation() == Condition.Relation.NOT_EQUAL)
                || expression
                        .find(Operand.Compound.class)
                        .anyMatch(compound -> compound.kind() == Operand.Compound.Kind.CHOICE);
        CheckResult check = ExpressionCheck.of(
                expression,
                after ? ExpressionUse.AFTER_CALL : ExpressionUse.BEFORE_CALL,
                engine.environment(),
                declared);
        check.neverEqual.forEach(
                message -> findings.add(finding(negates ? Finding.Severity.ERROR : Finding.Severity.WARNING, message)));
        check.alwaysFailing.forEach(message -> findings.add(finding(Finding.Severity.WARNING, message)));
        return findings;
    }

    private static Class<?> boxed(ResolvableType type) {
        return ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
    }

    private Finding finding(Finding.Severity severity, String message) {
        return new Finding(severity, declaration.place(), declaration.text(), message);
    }
}
