package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.check.CheckResult;
import dev.authz.core.expression.internal.check.ExpressionCheck;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Node;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.lint.internal.Satisfiability;
import dev.authz.core.vote.Requirement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

        Map<String, Class<?>> declared = new HashMap<>();
        if (requirement.getAttributes().stream().anyMatch(Engine::readsVariables)) {
            Map<String, Integer> positions = new CallBindings(declaration, method).positions();
            positions.forEach(
                    (name, at) -> declared.put("#" + name, boxed(ResolvableType.forMethodParameter(method, at, type))));
        }
        if (declaration.family() == AnnotationFamily.POST) {
            timing().check(Declaration.placeOf(type, method), declaration.text())
                    .ifPresent(findings::add);
            if (findings.stream().noneMatch(finding -> finding.severity() == Finding.Severity.ERROR)) {
                declared.put("returnObject", boxed(timing().judged()));
            }
        }
        List<Object> key = List.of(declaration.name(), declaration.values(), declared);
        List<Finding> ofText = shared.findings.get(key);
        if (ofText == null) {
            ofText = ofText(declared);
            shared.findings.put(key, ofText);
        }
        ofText.forEach(found -> findings.add(finding(found.severity(), found.message())));
        return findings;
    }

    /** What hangs only on the text and on the types that it reads. */
    private List<Finding> ofText(Map<String, Class<?>> declared) {
        List<Finding> findings = new ArrayList<>();
        if (Satisfiability.isUnmeetable(requirement, engine)) {
            findings.add(finding(Finding.Severity.WARNING, Satisfiability.MESSAGE));
        }
        if (declaration.family() != AnnotationFamily.PRE && declaration.family() != AnnotationFamily.POST) {
            return findings;
        }
        Condition expression = expression();
        // Without a negation, sides that are never equal keep people out and let nobody in.
        boolean negates = expression.find(Node.class).anyMatch(AnnotationReview::mayNegate);
        CheckResult check = ExpressionCheck.of(expression, declaration.use(), engine.environment(), declared);
        check.neverEqual.forEach(
                message -> findings.add(finding(negates ? Finding.Severity.ERROR : Finding.Severity.WARNING, message)));
        check.alwaysFailing.forEach(message -> findings.add(finding(Finding.Severity.WARNING, message)));
        return findings;
    }

    private static boolean mayNegate(Node node) {
        return node instanceof Condition.Not
                || (node instanceof Condition.Compare compare && compare.relation() == Condition.Relation.NOT_EQUAL)
                || (node instanceof Operand.Compound compound && compound.kind() == Operand.Compound.Kind.CHOICE);
    }

    private static Class<?> boxed(ResolvableType type) {
        return ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
    }

    private Finding finding(Finding.Severity severity, String message) {
        return new Finding(severity, declaration.place(), declaration.text(), message);
    }
}
