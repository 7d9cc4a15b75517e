package dev.authz.core.lint.internal;

import dev.authz.core.path.internal.Glob;
import dev.authz.core.path.internal.RegexSegment;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Patterns as one nondeterministic automaton over code points.
 *
 * <p>A regex is not looked into. It stands for a token, a negative symbol that means "some segment that this regex
 * matches", and for the given literal segments that it does match. A required pattern may accept too much and an
 * excluded one too little, so "no path is left" is always true when it is said.
 */
final class Automaton {
    private static final int ONE_CHARACTER = Integer.MAX_VALUE;
    private static final int CHARACTER_OR_TOKEN = Integer.MAX_VALUE - 1;
    private static final int NOTHING = Integer.MAX_VALUE - 2;

    /** One pattern's states, from {@code start} up to but not including {@code end}. */
    record Part(int start, int end, int accepting) {}

    private record Edge(int symbol, int target) {}

    private final List<List<Edge>> states = new ArrayList<>();
    private final List<RegexSegment> tokens;
    private final Set<String> literals = new LinkedHashSet<>();
    private final boolean severalRequired;
    private final WorkBudget budget;

    Automaton(List<UrlPattern> required, WorkBudget budget) {
        Map<String, RegexSegment> regexes = new LinkedHashMap<>();
        for (UrlPattern pattern : required) {
            for (Segment segment : pattern.segments()) {
                if (segment instanceof RegexSegment regex) {
                    regexes.putIfAbsent(regex.shape(), regex);
                } else if (segment instanceof Segment.Fixed fixed) {
                    literals.add(fixed.text());
                }
            }
        }
        this.tokens = List.copyOf(regexes.values());
        this.severalRequired = required.size() > 1;
        this.budget = budget;
    }

    RegexSegment regexOf(int token) {
        return tokens.get(-token - 1);
    }

    /** The token of a regex, or 0 if no required pattern has it. */
    int tokenOf(RegexSegment regex) {
        return IntStream.range(0, tokens.size())
                .filter(i -> tokens.get(i).shape().equals(regex.shape()))
                .map(i -> -i - 1)
                .findFirst()
                .orElse(0);
    }

    Part add(UrlPattern pattern, boolean required) {
        budget.accept(pattern.text().length());
        int wildcard = required ? ONE_CHARACTER : CHARACTER_OR_TOKEN;
        // Whether two different regexes, or a regex and a glob, share a path is not known, so they are taken to.
        boolean takesAnyToken = required && severalRequired;
        int start = newState();
        int at = start;
        for (Segment segment : pattern.segments()) {
            int from = segment instanceof Segment.Many ? follow(at, NOTHING) : follow(at, '/');
            int tokensFrom = from;
            if (segment instanceof Segment.Fixed fixed) {
                at = text(from, fixed.text());
                continue;
            } else if (segment instanceof Segment.Many) {
                tokensFrom = follow(from, '/');
                link(tokensFrom, wildcard, tokensFrom);
                link(tokensFrom, NOTHING, from);
                at = from;
            } else if (segment instanceof Glob glob) {
                at = follow(glob(from, glob, wildcard), NOTHING);
            } else {
                at = regex(from, (RegexSegment) segment);
            }
            for (int i = 0; takesAnyToken && i < tokens.size(); i++) {
                link(tokensFrom, -i - 1, at);
            }
        }
        return new Part(start, states.size(), at);
    }

    private int glob(int from, Glob glob, int wildcard) {
        int at = glob.shape().equals("*") && !glob.matchesEmpty() ? follow(from, wildcard) : from;
        for (int symbol : glob.shape().codePoints().toArray()) {
            at = follow(at, symbol == '*' ? NOTHING : symbol == '?' ? ONE_CHARACTER : symbol);
            if (symbol == '*') {
                link(at, wildcard, at);
            }
        }
        return at;
    }

    private int regex(int from, RegexSegment regex) {
        int end = newState();
        if (tokenOf(regex) != 0) {
            link(from, tokenOf(regex), end);
        }
        for (String literal : literals) {
            if (regex.surelyMatches(literal)) {
                link(text(from, literal), NOTHING, end);
            }
        }
        return end;
    }

    private int text(int from, String text) {
        return text.codePoints().reduce(from, this::follow);
    }

    private int newState() {
        states.add(new ArrayList<>(1));
        return states.size() - 1;
    }

    private int follow(int from, int symbol) {
        int next = newState();
        link(from, symbol, next);
        return next;
    }

    private void link(int from, int symbol, int to) {
        states.get(from).add(new Edge(symbol, to));
    }

    BitSet start(List<Part> parts) {
        BitSet active = new BitSet();
        parts.forEach(part -> active.set(part.start()));
        return closed(active);
    }

    BitSet step(BitSet active, int symbol) {
        budget.accept(1 + active.cardinality() + active.length() / 256);
        BitSet next = new BitSet();
        for (int state = active.nextSetBit(0); state >= 0; state = active.nextSetBit(state + 1)) {
            for (Edge edge : states.get(state)) {
                boolean wild = edge.symbol() == CHARACTER_OR_TOKEN || (edge.symbol() == ONE_CHARACTER && symbol >= 0);
                if (wild ? symbol != '/' : edge.symbol() == symbol) {
                    next.set(edge.target());
                }
            }
        }
        return closed(next);
    }

    private BitSet closed(BitSet active) {
        int state = active.nextSetBit(0);
        while (state >= 0) {
            int resume = state + 1;
            for (Edge edge : states.get(state)) {
                if (edge.symbol() == NOTHING && !active.get(edge.target())) {
                    active.set(edge.target());
                    resume = Math.min(resume, edge.target());
                }
            }
            state = active.nextSetBit(resume);
        }
        return active;
    }

    /** The symbols that some active state names. All other characters lead to the same states as one another. */
    SortedSet<Integer> namedSymbols(BitSet active) {
        SortedSet<Integer> symbols = new TreeSet<>();
        for (int state = active.nextSetBit(0); state >= 0; state = active.nextSetBit(state + 1)) {
            for (Edge edge : states.get(state)) {
                if (edge.symbol() < NOTHING) {
                    symbols.add(edge.symbol());
                }
            }
        }
        return symbols;
    }
}
