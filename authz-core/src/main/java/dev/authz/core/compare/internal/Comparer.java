package dev.authz.core.compare.internal;

import dev.authz.core.compare.Comparison;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.internal.IdentityAccess;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.text.internal.Limits;
import dev.authz.core.text.internal.Text;
import dev.authz.core.text.internal.WorkBudget;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.internal.NoRule;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares two policies. Each pair of patterns that govern one request has its two requirements compared. */
public final class Comparer {
    private static final long BASE_STEPS = 20_000_000;
    private static final int STEPS_PER_PATTERN = 1_000;
    private static final int MOST_EXAMPLES = 1_000;
    private static final int MOST_DOUBTS = 20;
    private static final int MOST_REMEMBERED = 10_000;

    /** What two requirements differ in. {@code mayGain} also counts what a voter could do that reads attributes it does not claim. */
    private record Difference(
            @Nullable AccessChange gain,
            @Nullable AccessChange loss,
            boolean mayGain,
            boolean mayLose,
            boolean otherSteps) {}

    /** All that is known of the gains, or of the losses. */
    private static final class Tally {
        final Map<List<Integer>, Comparison.Change> examples = new LinkedHashMap<>();
        // From the strongest claim to the weakest: an example holds whatever the unknowns are, an example needs nothing
        // to
        // throw, the requirements differ for some caller, and a difference cannot be ruled out.
        boolean sure;
        boolean shown;
        boolean likely;
        boolean conceivable;
    }

    private final Policy oldPolicy;
    private final Policy newPolicy;
    private final Engine before;
    private final Engine after;
    private final Set<String> anonymousMayHold;
    private final boolean sameEnvironment;
    private final Alignment lists;
    private final WorkBudget work;
    private final Map<List<Object>, Difference> known = new HashMap<>();
    private final Tally gains = new Tally();
    private final Tally losses = new Tally();
    private final Set<String> doubts = new LinkedHashSet<>();

    private Comparer(Policy old, Policy now, Set<String> anonymousMayHold) {
        this.oldPolicy = old;
        this.newPolicy = now;
        this.before = old.engine();
        this.after = now.engine();
        this.anonymousMayHold = anonymousMayHold;
        this.sameEnvironment = before.equals(after) || comparedPartsOf(before).equals(comparedPartsOf(after));
        boolean sameEngine = before.equals(after)
                || (sameEnvironment
                        && before.voting().equals(after.voting())
                        && before.ownVoters().equals(after.ownVoters())
                        && !before.hasOwnManager()
                        && !after.hasOwnManager());
        this.lists = new Alignment(old.rules(), now.rules(), sameEngine);
        this.work = WorkBudget.ofSteps(BASE_STEPS + (long) STEPS_PER_PATTERN * lists.size);
    }

    private static List<@Nullable Object> comparedPartsOf(Engine engine) {
        ExpressionEnvironment environment = engine.environment();
        return Arrays.asList(
                environment.hierarchy().getRolePrefix(),
                IdentityAccess.graphOf(environment.hierarchy()),
                environment.beans(),
                environment.permissions());
    }

    /** Takes the unusual authorities that another library may give to an anonymous caller. */
    public static Comparison compare(Policy before, Policy after, Set<String> anonymousMayHold) {
        return new Comparer(before, after, anonymousMayHold).run();
    }

    private Comparison run() {
        try {
            new RequestSearch(lists, work, this::accept).run();
        } catch (WorkBudget.Exhausted | IllegalStateException | StackOverflowError tooHard) {
            // The last two are how a regex gives up.
            leaveOpen(
                    "The comparison ran out of budget, so there may be more changes. Use fewer wildcards, or change less at once.");
        }
        Comparison.Verdict verdict;
        if (gains.sure && losses.sure) {
            verdict = Comparison.Verdict.MIXED;
        } else if (!gains.conceivable) {
            verdict = losses.conceivable ? Comparison.Verdict.NARROWER : Comparison.Verdict.EQUIVALENT;
        } else {
            verdict = gains.shown && !losses.likely ? Comparison.Verdict.WIDER : Comparison.Verdict.UNKNOWN;
        }
        return new Comparison(
                verdict,
                Stream.concat(gains.examples.values().stream(), losses.examples.values().stream())
                        .toList(),
                List.copyOf(doubts));
    }

    private void leaveOpen(String why) {
        doubts.add(why);
        gains.conceivable = true;
        losses.conceivable = true;
        losses.likely = true;
    }

    private void accept(int old, int now, String method, @Nullable String path) {
        work.accept(20);
        if (known.size() > MOST_REMEMBERED) {
            known.clear();
        }
        Difference difference =
                known.computeIfAbsent(List.of(keyOf(old), keyOf(now)), unused -> differenceOf(old, now));
        gains.conceivable |= difference.mayGain();
        losses.conceivable |= difference.mayLose();
        if (difference.otherSteps()) {
            leaveOpen("Run-as or another step after the decision has changed, and what that opens is not compared.");
        }
        if (difference.mayGain() && difference.gain() == null) {
            doubts.add(
                    "A voter of the application's is shown every attribute and expression, and might grant by those that have changed.");
        }
        if (difference.gain() != null) {
            count(true, difference.gain(), old, now, method, unlessHidden(newPolicy, difference.gain(), method, path));
        }
        if (difference.loss() != null) {
            count(false, difference.loss(), old, now, method, unlessHidden(oldPolicy, difference.loss(), method, path));
        }
    }

    /** A path is no example if its other reading may deny the caller who is meant to pass. */
    private static @Nullable String unlessHidden(
            Policy passing, AccessChange change, String method, @Nullable String path) {
        String other = path == null ? null : passing.otherReading(URLDecoder.decode(path, StandardCharsets.UTF_8));
        return other == null || passing.foresee(method, other, change.caller()) == Truth.TRUE ? path : null;
    }

    private void count(boolean gain, AccessChange change, int old, int now, String method, @Nullable String path) {
        Tally tally = gain ? gains : losses;
        List<Integer> pair = List.of(old, now);
        tally.likely = true;
        tally.conceivable = true;
        tally.sure |= path != null && change.strength() == AccessChange.Strength.SURE;
        tally.shown |= path != null && change.strength() != AccessChange.Strength.BY_FAILURE;
        if (tally.examples.containsKey(pair)) {
            return;
        }
        if (path != null && tally.examples.size() < MOST_EXAMPLES) {
            Comparison.Outcome was = gain ? change.failing() : change.passing();
            Comparison.Outcome is = gain ? change.passing() : change.failing();
            Comparison.Change example = new Comparison.Change(
                    gain, method, path, change.caller(), change.address(), was, is, describe(old), describe(now));
            tally.examples.put(pair, example);
        } else if (path != null) {
            doubts.add(
                    "Only the first " + Limits.number(MOST_EXAMPLES) + (gain ? " gains" : " losses") + " are listed.");
        }
        if ((path == null || change.strength() != AccessChange.Strength.SURE) && doubts.size() < MOST_DOUBTS) {
            String unknown = change.strength() == AccessChange.Strength.POSSIBLE
                    ? "a bean, a voter or the request."
                    : "whether a bean, a voter or a property throws.";
            doubts.add("Somebody may " + (gain ? "gain" : "lose") + " where " + describe(now) + " takes over from "
                    + describe(old) + ". That hangs on "
                    + (path == null ? "what a regex matches, or on how the request is routed." : unknown));
        }
    }

    private String describe(int pattern) {
        return describe(requirementOf(pattern));
    }

    /** A rule with its place and what it needs. Null stands for none. */
    public static String describe(@Nullable Requirement requirement) {
        return requirement instanceof RuleEntry entry
                ? Text.clipped(entry.describe()) + ", which needs "
                        + Text.clipped(entry.rule().requirementText())
                : Objects.requireNonNullElse(requirement, NoRule.INSTANCE).describe();
    }

    private List<Object> keyOf(int pattern) {
        RuleEntry entry = lists.entry(pattern);
        return entry == null ? List.of() : entry.requirementKey();
    }

    private Requirement requirementOf(int pattern) {
        return Objects.requireNonNullElse(lists.entry(pattern), NoRule.INSTANCE);
    }

    private Difference differenceOf(int old, int now) {
        Facts facts = new Facts(work);
        Diagram diagram = facts.diagram;
        int was = meaningOf(old, facts, true);
        int is = meaningOf(now, facts, true);
        boolean voters = !before.ownVoters().isEmpty() || !after.ownVoters().isEmpty();
        int wasStrictly = voters ? meaningOf(old, facts, false) : was;
        int isStrictly = voters ? meaningOf(now, facts, false) : is;
        return new Difference(
                AccessChange.between(is, was, facts),
                AccessChange.between(was, is, facts),
                diagram.without(isStrictly, wasStrictly) != Diagram.NO,
                diagram.without(wasStrictly, isStrictly) != Diagram.NO,
                diagram.and(wasStrictly, isStrictly) != Diagram.NO
                        && !stepsOf(before, old).equals(stepsOf(after, now)));
    }

    private int meaningOf(int pattern, Facts facts, boolean trustsVoters) {
        boolean old = pattern < lists.second;
        RuleEntry entry = lists.entry(pattern);
        Unknowns unknowns =
                new Unknowns(facts, old || sameEnvironment ? 0 : 1, entry == null ? null : entry.pattern(), null);
        return new Meaning(old ? before : after, anonymousMayHold, unknowns, trustsVoters).of(requirementOf(pattern));
    }

    private Set<String> stepsOf(Engine engine, int pattern) {
        return requirementOf(pattern).getAttributes().stream()
                .filter(engine::isForPipeline)
                .map(ConfigAttribute::getAttribute)
                .collect(Collectors.toSet());
    }
}
