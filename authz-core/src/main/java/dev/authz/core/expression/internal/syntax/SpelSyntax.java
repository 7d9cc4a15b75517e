package dev.authz.core.expression.internal.syntax;

import dev.authz.core.text.internal.Limits;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.springframework.expression.spel.SpelCompilerMode;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.SpelParseException;
import org.springframework.expression.spel.SpelParserConfiguration;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/** Has SpEL parse an expression within the limits, and says in a newcomer's words why one does not parse. */
final class SpelSyntax {
    // Compiled SpEL would bypass the sandbox, so no system property may turn it on.
    @SuppressWarnings("deprecation") // Its replacement is missing from Spring 6.2.
    static final SpelParserConfiguration INTERPRETED = new SpelParserConfiguration(SpelCompilerMode.OFF, null);

    private static final SpelExpressionParser PARSER = new SpelExpressionParser(INTERPRETED);
    private static final String TOO_DEEP = "The expression is nested deeper than the limit of "
            + Limits.EXPRESSION_DEPTH + " levels. Flatten it, or move the logic to a bean.";

    private SpelSyntax() {}

    /** Returns the syntax tree, or throws IllegalArgumentException with the cause and remedy. */
    static SpelNode parse(String text) {
        if (text.isBlank()) {
            throw new IllegalArgumentException(
                    "The expression is empty. Write one, such as permitAll or hasRole('ADMIN').");
        }
        if (text.length() > Limits.EXPRESSION_LENGTH) {
            throw new IllegalArgumentException(
                    "The expression is longer than the limit of " + Limits.number(Limits.EXPRESSION_LENGTH)
                            + " characters. Shorten it, or move the logic to a bean.");
        }
        scan(text);
        SpelNode tree;
        try {
            tree = PARSER.parseRaw(text).getAST();
        } catch (StackOverflowError e) {
            throw new IllegalArgumentException(TOO_DEEP, e);
        } catch (SpelParseException e) {
            throw new IllegalArgumentException(
                    e.getMessageCode().name().contains("NESTING") ? TOO_DEEP : malformed(e), e);
        } catch (RuntimeException e) {
            throw new IllegalArgumentException("The expression does not parse: " + e.getMessage(), e);
        }
        checkDepth(tree, 0);
        return tree;
    }

    private static String malformed(SpelParseException e) {
        String at = e.getPosition() < 0 ? "" : " at character " + (e.getPosition() + 1);
        return "The expression does not parse" + at + ": "
                + e.getSimpleMessage().replaceFirst("^EL\\d+E: ", "") + ". Check its brackets, quotes and operators.";
    }

    /** Looks outside string literals for deep brackets, and for what an input method or word processor put in. */
    private static void scan(String text) {
        char quote = 0;
        int depth = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if (c == '\'' || c == '"') {
                quote = c;
            } else if ("([{".indexOf(c) >= 0) {
                // A call's own brackets are not a level.
                if (++depth > Limits.EXPRESSION_DEPTH && (depth > Limits.EXPRESSION_DEPTH + 1 || !opensCall(text, i))) {
                    throw new IllegalArgumentException(TOO_DEEP);
                }
            } else if (")]}".indexOf(c) >= 0) {
                depth--;
            } else if ((c > '~' && !Character.isLetterOrDigit(c)) || c == 0) {
                throw new IllegalArgumentException(String.format(
                        "Character %d is %c (U+%04X), which is not part of the syntax. %s",
                        i + 1, c, (int) c, remedy(c)));
            }
        }
    }

    private static boolean opensCall(String text, int bracket) {
        String before = text.substring(0, bracket).stripTrailing();
        int start = before.length();
        while (start > 0 && Character.isJavaIdentifierPart(before.charAt(start - 1))) {
            start--;
        }
        return text.charAt(bracket) == '(' && !before.substring(start).matches("(?i)|and|or|not");
    }

    private static String remedy(char c) {
        String plain = "‘’“”".indexOf(c) >= 0 ? "'" : Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFKC);
        if (plain.equals(" ")) {
            return "Type a plain space.";
        }
        return plain.matches("[!-~]") ? "Type the plain character " + plain + " in its place." : "Remove it.";
    }

    private static void checkDepth(SpelNode node, int depth) {
        if (node instanceof Literal) {
            return;
        }
        if (depth > Limits.EXPRESSION_DEPTH) {
            throw new IllegalArgumentException(TOO_DEEP);
        }
        operands(node).forEach(operand -> checkDepth(operand, depth + 1));
    }

    /** A node's children. A chain such as {@code a or b or c} counts as one node, although SpEL nests it. */
    static List<SpelNode> operands(SpelNode node) {
        Deque<SpelNode> operands = new ArrayDeque<>();
        if (node instanceof OpAnd || node instanceof OpOr) {
            SpelNode left = node;
            for (; left.getClass() == node.getClass(); left = left.getChild(0)) {
                operands.addFirst(left.getChild(1));
            }
            operands.addFirst(left);
        } else {
            for (int i = 0; i < node.getChildCount(); i++) {
                SpelNode child = node.getChild(i);
                // SpEL lets some operands be missing, as in "!" or "1 +", and fails only when it evaluates them.
                if (child == null) {
                    throw new IllegalArgumentException("The expression does not parse: an operator lacks its operand.");
                }
                operands.add(child);
            }
        }
        return List.copyOf(operands);
    }
}
