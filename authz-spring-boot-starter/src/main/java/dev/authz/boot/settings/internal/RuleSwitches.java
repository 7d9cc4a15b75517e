package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.internal.Located;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.core.env.Profiles;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.SimpleEvaluationContext;
import org.springframework.util.StringUtils;

/** Reads the keys {@code when} and {@code profile}, which switch a rule off. */
record RuleSwitches(Environment environment) {
    private static final Pattern TWO_NAMES = Pattern.compile("[^\\s&|(!]\\s+[^\\s&|)]|(^|[&|(!])\\s*($|\\))|^\\s*[&|]");

    /** Why the rule is off, or null. A faulty switch leaves it on, so that it is checked in full. */
    @Nullable
    String read(Section rule) {
        Located when = rule.expression("when", "${docs.public}");
        boolean unmet = when != null && isFalse(when, rule);
        List<Located> profiles = rule.expressions("profile");
        boolean active = profiles.isEmpty();
        for (Located profile : profiles) {
            // No early exit, so that each malformed profile is reported.
            active |= isActive(profile, rule);
        }
        if (unmet) {
            // The expression is not shown, since a placeholder may have put a secret in it.
            return "its \"when\" is false";
        }
        return active ? null : "it is for the profile " + String.join(", ", Located.texts(profiles));
    }

    private static boolean isFalse(Located when, Section rule) {
        if (when.text().contains("${")) {
            // The placeholder is reported already.
            return false;
        }
        String cause;
        try {
            cause = slipIn(Operand.parse(when.text()));
            if (cause == null) {
                EvaluationContext constants = SimpleEvaluationContext.forReadOnlyDataBinding()
                        .withInstanceMethods()
                        .build();
                if (new SpelExpressionParser().parseRaw(when.text()).getValue(constants) instanceof Boolean holds) {
                    return !holds;
                }
                cause = "With its placeholders filled in, this is neither true nor false.";
            }
        } catch (RuntimeException e) {
            cause = "With its placeholders filled in, this is not an expression of constants.";
        }
        String remedy =
                " Write \"${docs.public}\" for a property that is true or false, and put text in quotes: \"'${auth.type}' == 'none'\".";
        rule.fault(when.place(), "when", cause + remedy);
        return false;
    }

    /** What SpEL would evaluate to the same result whatever the properties are. */
    private static @Nullable String slipIn(Operand expression) {
        if (expression.has(Operand.Variable.class)) {
            return "There are no #variables here.";
        }
        boolean halfQuoted = expression
                .find(Condition.Compare.class)
                .anyMatch(compare -> compare.isEquality()
                        && compare.parts().stream().allMatch(Operand.Literal.class::isInstance)
                        && Operand.textsAmong(compare.parts()).size() == 1);
        return halfQuoted
                ? "One side of the comparison is in quotes and the other is not, so they are never equal."
                : null;
    }

    private boolean isActive(Located profile, Section rule) {
        String text = profile.text();
        boolean malformed = TWO_NAMES.matcher(text).find()
                || text.matches(".*['\"].*")
                || StringUtils.countOccurrencesOf(text, "(") != StringUtils.countOccurrencesOf(text, ")");
        try {
            if (!malformed) {
                return environment.acceptsProfiles(Profiles.of(text));
            }
        } catch (IllegalArgumentException e) {
            // It is reported below.
        }
        rule.fault(
                "profile",
                profile,
                "This is not a profile expression. Write one such as dev, \"!prod\" or \"dev & (eu | us)\".");
        return true;
    }
}
