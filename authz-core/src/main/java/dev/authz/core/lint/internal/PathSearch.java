package dev.authz.core.lint.internal;

import dev.authz.core.path.internal.RegexSegment;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks for a valid request path that all the required patterns match and none of the excluded ones. */
public final class PathSearch {
    /** How much of the current segment has been read. Empty inner segments and dot segments are never requested. */
    private enum Phase {
        BEFORE_PATH,
        AFTER_SLASH,
        ONE_DOT,
        TWO_DOTS,
        IN_SEGMENT;

        @Nullable
        Phase next(int symbol) {
            if (symbol == '/') {
                return this == BEFORE_PATH || this == IN_SEGMENT ? AFTER_SLASH : null;
            }
            if (this == BEFORE_PATH) {
                return null;
            }
            return symbol != '.' ? IN_SEGMENT : this == AFTER_SLASH ? ONE_DOT : this == ONE_DOT ? TWO_DOTS : IN_SEGMENT;
        }
    }

    private record State(BitSet active, Phase phase) {}

    /** How a state was reached. Only states are hashed and compared, since doing so to a trail would walk all of it. */
    private record Trail(State state, int symbol, @Nullable Trail before) {}

    private final List<UrlPattern> required;
    private final List<UrlPattern> excluded = new ArrayList<>();
    private final WorkBudget budget;

    public PathSearch(List<UrlPattern> required, WorkBudget budget) {
        this.required = required;
        this.budget = budget;
    }

    void exclude(UrlPattern pattern) {
        excluded.add(pattern);
    }

    /** Whether excluding this pattern would rule the example out. */
    boolean surelyMatches(UrlPattern pattern, ExamplePath example) {
        return matches(pattern, false, example);
    }

    private boolean matches(UrlPattern pattern, boolean isRequired, ExamplePath example) {
        if (example.isConcrete() && pattern.segments().stream().noneMatch(RegexSegment.class::isInstance)) {
            budget.accept(pattern.segments().size() + example.segments().size());
            return pattern.matches(example.path());
        }
        Automaton automaton = new Automaton(required, budget);
        Automaton.Part part = automaton.add(pattern, isRequired);
        BitSet active = automaton.start(List.of(part));
        for (Segment segment : example.segments()) {
            active = automaton.step(active, '/');
            int[] symbols = segment instanceof RegexSegment regex
                    ? new int[] {automaton.tokenOf(regex)}
                    : ((Segment.Fixed) segment).text().codePoints().toArray();
            for (int symbol : symbols) {
                active = automaton.step(active, symbol);
            }
        }
        return active.get(part.accepting());
    }

    /** Such a path, or null if there is none. The plainest are tried first, and nearly always settle it. */
    @Nullable
    public ExamplePath find() {
        for (UrlPattern source : required) {
            ExamplePath plain = ExamplePath.of(source);
            if (required.stream().allMatch(pattern -> pattern.equals(source) || matches(pattern, true, plain))
                    && excluded.stream().noneMatch(pattern -> surelyMatches(pattern, plain))) {
                return plain;
            }
            if (source.isLiteral()) {
                return null;
            }
        }
        return excluded.stream().anyMatch(pattern -> required.stream().anyMatch(source -> isBeneath(source, pattern)))
                ? null
                : searchAll();
    }

    /** The usual case of an endpoint under a rule such as {@code /orders/**}, which needs no automaton. */
    private static boolean isBeneath(UrlPattern inner, UrlPattern outer) {
        int fixed = outer.segments().size() - 1;
        return outer.segments().get(fixed) instanceof Segment.Many
                && inner.segments().size() >= fixed
                && IntStream.range(0, fixed)
                        .allMatch(i -> outer.segments().get(i) instanceof Segment.Fixed text
                                && text.equals(inner.segments().get(i)));
    }

    private @Nullable ExamplePath searchAll() {
        Automaton automaton = new Automaton(required, budget);
        List<Automaton.Part> wanted =
                required.stream().map(pattern -> automaton.add(pattern, true)).toList();
        List<Automaton.Part> unwanted =
                excluded.stream().map(pattern -> automaton.add(pattern, false)).toList();
        BitSet starts = automaton.start(wanted);
        starts.or(automaton.start(unwanted));
        State start = new State(starts, Phase.BEFORE_PATH);
        Set<State> seen = new HashSet<>(Set.of(start));
        Deque<Trail> open = new ArrayDeque<>(List.of(new Trail(start, 0, null)));
        while (!open.isEmpty()) {
            Trail trail = open.remove();
            BitSet active = trail.state.active();
            Phase phase = trail.state.phase();
            if ((phase == Phase.AFTER_SLASH || phase == Phase.IN_SEGMENT)
                    && wanted.stream().allMatch(part -> active.get(part.accepting()))
                    && unwanted.stream().noneMatch(part -> active.get(part.accepting()))) {
                return example(trail, automaton);
            }
            for (int symbol : symbolsToTry(automaton.namedSymbols(active))) {
                // A token is a whole segment.
                boolean misplaced = (symbol < 0 && phase != Phase.AFTER_SLASH) || (trail.symbol < 0 && symbol != '/');
                Phase nextPhase = misplaced ? null : phase.next(symbol);
                if (nextPhase != null) {
                    State next = new State(automaton.step(active, symbol), nextPhase);
                    if (wanted.stream().allMatch(part -> isAlive(part, next.active())) && seen.add(next)) {
                        open.add(new Trail(next, symbol, trail));
                    }
                }
            }
        }
        return null;
    }

    private static boolean isAlive(Automaton.Part part, BitSet active) {
        int first = active.nextSetBit(part.start());
        return first >= 0 && first < part.end();
    }

    private static List<Integer> symbolsToTry(SortedSet<Integer> named) {
        int other = IntStream.concat("xyz".chars(), IntStream.iterate(0x4e00, c -> c + 1))
                .filter(c -> !named.contains(c))
                .findFirst()
                .orElseThrow();
        return Stream.concat(Stream.of(other), named.stream()).toList();
    }

    private static ExamplePath example(Trail end, Automaton automaton) {
        Deque<Segment> segments = new ArrayDeque<>();
        StringBuilder text = new StringBuilder();
        int token = 0;
        for (Trail trail = end; trail.before != null; trail = trail.before) {
            if (trail.symbol == '/') {
                segments.addFirst(token < 0 ? automaton.regexOf(token) : new Segment.Fixed(text.toString()));
                text.setLength(0);
                token = 0;
            } else if (trail.symbol < 0) {
                token = trail.symbol;
            } else {
                text.insert(0, Character.toChars(trail.symbol));
            }
        }
        return new ExamplePath(List.copyOf(segments));
    }
}
