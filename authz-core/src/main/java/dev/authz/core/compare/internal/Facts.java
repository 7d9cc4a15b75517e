package dev.authz.core.compare.internal;

import dev.authz.core.expression.internal.syntax.IpRange;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a decision can hang on, each as a variable of one diagram. */
final class Facts {
    // Bounds how deep the diagram's methods call themselves.
    private static final int MOST = 2_500;
    private static final int ADDRESS_BITS = 128;
    private static final int VERSION_6 = -1;

    enum Kind {
        SIGNED_IN,
        REMEMBERED,
        AUTHORITY,
        ADDRESS,
        UNKNOWN,
        FAILURE
    }

    /** Two with equal keys are the same fact. */
    record Fact(Kind kind, Object key) {}

    final Diagram diagram;
    final int signedIn;
    final int remembered;
    private final List<Fact> facts = new ArrayList<>();
    private final Map<Fact, Integer> variables = new HashMap<>();
    private final WorkBudget room = WorkBudget.ofSteps(MOST);

    Facts(IntConsumer work) {
        this.diagram = new Diagram(work);
        this.signedIn = of(Kind.SIGNED_IN, "");
        this.remembered = diagram.and(signedIn, of(Kind.REMEMBERED, ""));
    }

    int of(Kind kind, Object key) {
        return diagram.variable(variables.computeIfAbsent(new Fact(kind, key), fact -> {
            room.accept(1);
            facts.add(fact);
            return facts.size() - 1;
        }));
    }

    Fact get(int variable) {
        return facts.get(variable);
    }

    /** Picks the variables of these kinds. */
    IntPredicate among(Kind... kinds) {
        return variable -> Arrays.asList(kinds).contains(get(variable).kind());
    }

    /** The caller is signed in, and holds this authority directly. */
    int holds(String authority) {
        return diagram.and(signedIn, of(Kind.AUTHORITY, authority));
    }

    /** Joins the answers for a caller who holds these authorities, for that caller remembered, and for an anonymous one. */
    int bySignIn(List<String> held, ToIntFunction<Authentication> answer) {
        Authentication caller = Authentication.of("somebody", held);
        return diagram.choose(
                remembered,
                answer.applyAsInt(caller.remembered()),
                diagram.choose(signedIn, answer.applyAsInt(caller), answer.applyAsInt(Authentication.anonymous())));
    }

    int fromAddress(IpRange range) {
        byte[] network = range.network();
        int within = Diagram.YES;
        // The first bits stand highest, which keeps a list of ranges small.
        for (int bit = ADDRESS_BITS - 1; bit >= VERSION_6; bit--) {
            int set = of(Kind.ADDRESS, bit);
            if (bit < range.bits()) {
                boolean wanted = bit == VERSION_6 ? network.length > 4 : (network[bit / 8] & (0x80 >> (bit % 8))) != 0;
                within = diagram.and(wanted ? set : diagram.not(set), within);
            }
        }
        return within;
    }

    private Stream<Object> keysOf(Kind kind, BitSet example) {
        return example.stream()
                .mapToObj(this::get)
                .filter(fact -> fact.kind() == kind)
                .map(Fact::key);
    }

    Authentication callerOf(BitSet example) {
        Authentication caller = Authentication.of(
                "somebody",
                keysOf(Kind.AUTHORITY, example).map(String.class::cast).toList());
        return !diagram.holds(signedIn, example)
                ? Authentication.anonymous()
                : diagram.holds(remembered, example) ? caller.remembered() : caller;
    }

    /** Null where nothing has asked for the address. */
    @Nullable
    String addressOf(BitSet example) {
        if (!variables.containsKey(new Fact(Kind.ADDRESS, VERSION_6))) {
            return null;
        }
        Set<Object> set = keysOf(Kind.ADDRESS, example).collect(Collectors.toSet());
        boolean six = set.contains(VERSION_6);
        int width = six ? 16 : 8;
        return IntStream.range(0, six ? 8 : 4)
                .map(group -> IntStream.range(0, width)
                        .map(bit -> set.contains(group * width + bit) ? 1 << (width - 1 - bit) : 0)
                        .sum())
                .mapToObj(value -> Integer.toString(value, six ? 16 : 10))
                .collect(Collectors.joining(six ? ":" : "."));
    }
}
