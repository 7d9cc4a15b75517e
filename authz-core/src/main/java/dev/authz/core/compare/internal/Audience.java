package dev.authz.core.compare.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Requirement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Who passes some checks, in words that hang on the meaning alone: every least set of conditions that is enough, in order. Any
 * method may throw {@link WorkBudget.Exhausted}.
 */
public final class Audience {
    /** One word of a text: an authority in single quotes, a condition in double ones, or a bare word. */
    public static final Pattern WORD = Pattern.compile("(?:'[^']*+')++|(?:\"[^\"]*+\")++|[^\\s;'\"]++|\\S");

    private static final Pattern BARE = Pattern.compile(
            "(?!(and|or|not|if|unless|for|may|anybody|nobody|anonymous|signed-in|remembered)$)[\\p{L}\\p{N}_:./*-]+");
    private static final int MOST_TRIED = 10;

    private final Facts facts = new Facts(steps -> {});
    private final Diagram diagram = facts.diagram;
    private int members = Diagram.YES;

    private final Set<String> anonymousMayHold;

    /** Takes the unusual authorities that another library may give to an anonymous caller. */
    public Audience(Set<String> anonymousMayHold) {
        this.anonymousMayHold = anonymousMayHold;
    }

    /** Keeps those who meet a rule or an annotation on the way to an endpoint. */
    public void require(Engine engine, Requirement requirement, UrlPattern endpoint) {
        members = diagram.and(members, meaningOf(engine, requirement, endpoint));
    }

    /** A rule's variables get the endpoint's names, and an annotation's say whose arguments they are. */
    private int meaningOf(Engine engine, Requirement requirement, UrlPattern endpoint) {
        String method = requirement.getName().substring(requirement.getName().indexOf(' ') + 1);
        UrlPattern pattern = requirement instanceof RuleEntry entry ? entry.pattern() : null;
        UnaryOperator<String> wording = pattern != null
                ? text -> Unknowns.named(text, endpoint)
                : text -> text.contains("#") || text.contains("returnObject") ? text + " in " + method : text;
        Unknowns unknowns = new Unknowns(facts, 0, pattern, wording);
        return new Meaning(engine, anonymousMayHold, unknowns, true).of(requirement);
    }

    public void require(String condition) {
        members = diagram.and(members, facts.of(Facts.Kind.UNKNOWN, condition));
    }

    /** Keeps those whom a check admits that can only be asked. Where it cannot tell, the condition stands for it. */
    public void require(Function<Authentication, Truth> check, List<String> authorities, String condition) {
        if (authorities.size() > MOST_TRIED) {
            require(condition + " by " + String.join(", ", authorities));
        } else {
            members = diagram.and(members, tryEach(check, authorities, List.of(), condition));
        }
    }

    private int tryEach(Function<Authentication, Truth> check, List<String> open, List<String> held, String condition) {
        if (open.isEmpty()) {
            return facts.bySignIn(held, caller -> switch (check.apply(caller)) {
                case TRUE -> Diagram.YES;
                case FALSE -> Diagram.NO;
                case UNKNOWN -> facts.of(Facts.Kind.UNKNOWN, condition);
            });
        }
        List<String> rest = open.subList(1, open.size());
        List<String> more = new ArrayList<>(held);
        more.add(open.get(0));
        return diagram.choose(
                facts.holds(open.get(0)), tryEach(check, rest, more, condition), tryEach(check, rest, held, condition));
    }

    /** Whether a requirement could keep any of them out. */
    public boolean mayFail(Engine engine, Requirement requirement, UrlPattern endpoint) {
        return diagram.without(members, meaningOf(engine, requirement, endpoint)) != Diagram.NO;
    }

    /**
     * Who is in one of some audiences and in none of others, all given as their words.
     *
     * @throws IllegalArgumentException if those are malformed
     */
    public static String beyond(List<List<String>> some, List<List<String>> others) {
        Audience result = new Audience(Set.of());
        result.members = result.diagram.without(result.readAny(some), result.readAny(others));
        return result.toString();
    }

    private int readAny(List<List<String>> texts) {
        int any = Diagram.NO;
        for (List<String> text : texts) {
            Iterator<String> words = text.iterator();
            int all = Diagram.YES;
            for (String joint = "and"; !joint.isEmpty(); ) {
                all = diagram.and(all, readCondition(words));
                joint = words.hasNext() ? words.next() : "";
                if (!joint.matches("and|or|")) {
                    throw new IllegalArgumentException("\"and\" or \"or\" is missing before " + joint);
                }
                if (!joint.equals("and")) {
                    any = diagram.or(any, all);
                    all = Diagram.YES;
                }
            }
        }
        return any;
    }

    private int readCondition(Iterator<String> words) {
        String word = next(words);
        return switch (word) {
            case "anybody" -> Diagram.YES;
            case "nobody" -> Diagram.NO;
            case "anonymous" -> diagram.not(facts.signedIn);
            case "signed-in" -> facts.signedIn;
            case "remembered" -> facts.remembered;
            case "not" -> diagram.not(readCondition(words));
            case "if" -> facts.of(Facts.Kind.UNKNOWN, unquoted(next(words)));
            case "unless" -> diagram.not(facts.of(Facts.Kind.UNKNOWN, unquoted(next(words))));
            default -> facts.holds(BARE.matcher(word).matches() ? word : unquoted(word));
        };
    }

    private static String next(Iterator<String> words) {
        if (!words.hasNext()) {
            throw new IllegalArgumentException("a word is missing at the end");
        }
        return words.next();
    }

    private static String unquoted(String word) {
        String mark = word.substring(0, 1);
        if (word.length() < 2 || !"'\"".contains(mark)) {
            throw new IllegalArgumentException(word + " is out of place");
        }
        return word.substring(1, word.length() - 1).replace(mark + mark, mark);
    }

    public static String quoted(String text, String mark) {
        return mark + Text.oneLine(text).replace(mark, mark + mark) + mark;
    }

    @Override
    public String toString() {
        if (members == Diagram.NO || members == Diagram.YES) {
            return members == Diagram.NO ? "nobody" : "anybody";
        }
        return diagram.leastCases(members).stream().map(this::wordsOf).sorted().collect(Collectors.joining(" or "));
    }

    private String wordsOf(Set<Integer> conditions) {
        IntPredicate impliesSignIn = facts.among(Facts.Kind.AUTHORITY, Facts.Kind.REMEMBERED);
        boolean signInImplied = conditions.stream().anyMatch(each -> each >= 0 && impliesSignIn.test(each));
        Comparator<Integer> byKind =
                Comparator.comparing(each -> facts.get(each < 0 ? ~each : each).kind());
        return conditions.stream()
                .filter(each -> !signInImplied || each < 0 || facts.get(each).kind() != Facts.Kind.SIGNED_IN)
                .sorted(byKind.thenComparing(each -> each < 0).thenComparing(this::wordOf))
                .map(this::wordOf)
                .collect(Collectors.joining(" and "));
    }

    private String wordOf(int condition) {
        boolean holds = condition >= 0;
        Facts.Fact fact = facts.get(holds ? condition : ~condition);
        String key = fact.key().toString();
        return switch (fact.kind()) {
            case SIGNED_IN -> holds ? "signed-in" : "anonymous";
            case REMEMBERED -> holds ? "remembered" : "not remembered";
            case AUTHORITY -> (holds ? "" : "not ") + (BARE.matcher(key).matches() ? key : quoted(key, "'"));
            default -> (holds ? "if " : "unless ") + quoted(key, "\"");
        };
    }
}
