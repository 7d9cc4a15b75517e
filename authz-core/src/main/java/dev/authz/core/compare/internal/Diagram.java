package dev.authz.core.compare.internal;

import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * Boolean functions as one reduced, ordered decision diagram. A function is the number of its top node, so equal
 * functions are equal numbers. A higher variable stands nearer the top.
 */
final class Diagram {
    static final int NO = 0;
    static final int YES = 1;
    private static final int MOST_ENTRIES = 150_000;

    private record Node(int variable, int low, int high) {}

    private record Choice(int test, int then, int otherwise) {}

    private final List<Node> nodes = new ArrayList<>(List.of(new Node(-1, NO, NO), new Node(-1, YES, YES)));
    private final Map<Node, Integer> numbers = new HashMap<>();
    private final Map<Choice, Integer> choices = new HashMap<>();
    private final WorkBudget memory = WorkBudget.ofSteps(MOST_ENTRIES);
    private final IntConsumer work;

    Diagram(IntConsumer work) {
        this.work = work;
    }

    static int of(boolean value) {
        return value ? YES : NO;
    }

    int variable(int variable) {
        return node(variable, NO, YES);
    }

    private int node(int variable, int low, int high) {
        return low == high
                ? low
                : numbers.computeIfAbsent(new Node(variable, low, high), made -> {
                    nodes.add(made);
                    return nodes.size() - 1;
                });
    }

    int choose(int test, int then, int otherwise) {
        if (test == NO || test == YES || then == otherwise) {
            return test == NO ? otherwise : then;
        }
        if (then == YES && otherwise == NO) {
            return test;
        }
        Choice choice = new Choice(test, then, otherwise);
        Integer result = choices.get(choice);
        if (result == null) {
            work.accept(4);
            memory.accept(1);
            int top = Math.max(topOf(test), Math.max(topOf(then), topOf(otherwise)));
            result = node(
                    top,
                    choose(below(test, top, false), below(then, top, false), below(otherwise, top, false)),
                    choose(below(test, top, true), below(then, top, true), below(otherwise, top, true)));
            choices.put(choice, result);
        }
        return result;
    }

    private int topOf(int function) {
        return nodes.get(function).variable();
    }

    private int below(int function, int variable, boolean value) {
        Node node = nodes.get(function);
        return node.variable() != variable ? function : value ? node.high() : node.low();
    }

    int and(int left, int right) {
        return choose(left, right, NO);
    }

    int or(int left, int right) {
        return choose(left, YES, right);
    }

    int not(int function) {
        return choose(function, NO, YES);
    }

    int without(int function, int excluded) {
        return choose(excluded, NO, function);
    }

    /** Where it holds whatever these variables are. */
    int always(int function, IntPredicate variables) {
        return eliminate(function, variables, this::and, new HashMap<>());
    }

    /** Where it holds when these variables are false. */
    int unless(int function, IntPredicate variables) {
        return eliminate(function, variables, (low, high) -> low, new HashMap<>());
    }

    private int eliminate(int function, IntPredicate variables, IntBinaryOperator join, Map<Integer, Integer> known) {
        Integer result = function == NO || function == YES ? (Integer) function : known.get(function);
        if (result == null) {
            work.accept(2);
            Node node = nodes.get(function);
            int low = eliminate(node.low(), variables, join, known);
            int high = eliminate(node.high(), variables, join, known);
            result = variables.test(node.variable()) ? join.applyAsInt(low, high) : node(node.variable(), low, high);
            known.put(function, result);
        }
        return result;
    }

    /** The true variables of one case in which it holds. None is true without need. */
    BitSet example(int function) {
        BitSet example = new BitSet();
        for (int at = function; at != YES; ) {
            Node node = nodes.get(at);
            example.set(node.variable(), node.low() == NO);
            at = node.low() == NO ? node.high() : node.low();
        }
        return example;
    }

    boolean holds(int function, BitSet example) {
        int at = function;
        while (at != NO && at != YES) {
            at = below(at, topOf(at), example.get(topOf(at)));
        }
        return at == YES;
    }

    /** Every least set of conditions that is enough for it. A condition is a variable, or the complement of a negated one. */
    Set<Set<Integer>> leastCases(int function) {
        return leastCases(function, new HashMap<>());
    }

    private Set<Set<Integer>> leastCases(int function, Map<Integer, Set<Set<Integer>>> known) {
        if (function == NO || function == YES) {
            return function == NO ? Set.of() : Set.of(Set.of());
        }
        Set<Set<Integer>> cases = known.get(function);
        if (cases == null) {
            Node node = nodes.get(function);
            Set<Set<Integer>> either = leastCases(and(node.low(), node.high()), known);
            cases = new HashSet<>(either);
            for (boolean value : new boolean[] {false, true}) {
                for (Set<Integer> rest : leastCases(value ? node.high() : node.low(), known)) {
                    memory.accept(1 + rest.size());
                    if (!either.contains(rest)) {
                        Set<Integer> longer = new HashSet<>(rest);
                        longer.add(value ? node.variable() : ~node.variable());
                        cases.add(longer);
                    }
                }
            }
            known.put(function, cases);
        }
        return cases;
    }
}
