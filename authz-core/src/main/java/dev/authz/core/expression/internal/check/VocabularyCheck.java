package dev.authz.core.expression.internal.check;

import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.syntax.BuiltInFunction;
import dev.authz.core.expression.internal.syntax.IpRange;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Step;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import java.util.ArrayList;
import java.util.List;

/** Checks the names and calls that stand on their own, such as {@code principal} and {@code hasRole}. */
record VocabularyCheck(ExpressionUse use, ExpressionEnvironment environment, CheckResult check) {
    Class<?> rootProperty(String name) {
        BuiltInFunction function = BuiltInFunction.named(name);
        if (function != null) {
            return function.fewestArguments == 0
                    ? Boolean.class
                    : check.problem(name + " is a function. Write " + name + "('...').");
        }
        Class<?> requestType = environment.requestType();
        return switch (name) {
            case "authentication" -> Authentication.class;
            case "principal" -> Object.class;
            case "request" ->
                use == ExpressionUse.RULE && requestType != null
                        ? requestType
                        : check.problem(
                                "request exists only in the URL rules of a servlet application. Pass what you need as a parameter or variable.");
            case "this" ->
                use != ExpressionUse.RULE
                        ? Object.class
                        : check.problem("this exists only in annotations, where it is the secured bean.");
            case "returnObject" ->
                use == ExpressionUse.AFTER_CALL
                        ? Object.class
                        : check.problem("returnObject exists only in @PostAuthorize.");
            default -> check.problem("There is no name " + name + "." + hintForName(name));
        };
    }

    private String hintForName(String name) {
        if (name.startsWith("IS_AUTHENTICATED_") || name.startsWith("ROLE_")) {
            return " It is an attribute: write it "
                    + (use == ExpressionUse.RULE ? "under \"attributes\"" : "in @Secured")
                    + ", or use a function such as hasRole('ADMIN') or authenticated.";
        }
        List<String> valid = new ArrayList<>(BuiltInFunction.names());
        valid.addAll(List.of("authentication", "principal", use == ExpressionUse.RULE ? "request" : "returnObject"));
        String nearest = Spelling.didYouMean(name, valid);
        return nearest.isEmpty()
                ? " Write text as '" + name + "', a variable as #" + name + " and a bean as @" + name + "."
                : nearest;
    }

    /** A method that is called on the root. That is a function after {@code #root}, and otherwise a slip. */
    Class<?> call(Step.Call call) {
        BuiltInFunction function = BuiltInFunction.named(call.name());
        if (function != null) {
            return call(function, call.name(), call.arguments());
        }
        String nearest = Spelling.didYouMean(call.name(), BuiltInFunction.names());
        return check.problem("There is no function " + call.name() + "."
                + (nearest.isEmpty() ? " Call your own logic as @bean.method(...)." : nearest));
    }

    Class<?> call(BuiltInFunction function, String name, List<Operand> arguments) {
        if (!function.takes(arguments.size())) {
            return check.problem(name + " takes " + arity(function) + ", not " + arguments.size() + ".");
        }
        List<String> literals = Operand.textsAmong(arguments);

        if (function.namesAuthorities()) {
            if (literals.stream().anyMatch(String::isBlank)) {
                check.problem(name + " is given an empty name. Name the role or authority.");
            }
            literals.forEach(this::checkName);
        }
        if (function == BuiltInFunction.HAS_PERMISSION && environment.permissions() == null) {
            check.problem("hasPermission needs a bean of type " + PermissionEvaluator.class.getName()
                    + ", and there is none. Declare one." + environment.beans().hintForMissing());
        }
        if (function == BuiltInFunction.HAS_IP_ADDRESS) {
            checkAddresses(literals);
        }
        return Boolean.class;
    }

    /** Nobody holds such a name, which under a negation would let everybody in. An LDAP name may have commas. */
    private void checkName(String name) {
        if (name.contains(",") && !name.contains("=")) {
            check.problem(
                    "'" + name + "' would be read as one name. Quote each on its own, as in hasAnyRole('A', 'B').");
        } else if (use != ExpressionUse.RULE && name.contains("${")) {
            check.problem("A placeholder in an annotation is not filled in, so '" + name
                    + "' would be taken literally. Read the setting in a bean.");
        }
    }

    private static String arity(BuiltInFunction function) {
        return switch (function) {
            case HAS_ROLE -> "1 argument (for several, use hasAnyRole or hasAllRoles)";
            case HAS_AUTHORITY -> "1 argument (for several, use hasAnyAuthority or hasAllAuthorities)";
            case HAS_PERMISSION -> "2 or 3 arguments";
            default ->
                (function.mostArguments > function.fewestArguments ? "at least " : "")
                        + Text.count(function.fewestArguments, "argument");
        };
    }

    private void checkAddresses(List<String> literals) {
        if (use != ExpressionUse.RULE) {
            check.problem("hasIpAddress exists only in URL rules. Move the check to one.");
        }
        try {
            literals.forEach(IpRange::parse);
        } catch (IllegalArgumentException e) {
            check.problem(String.valueOf(e.getMessage()));
        }
    }
}
