package dev.authz.core.compare.internal;

import dev.authz.core.text.internal.WorkBudget;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds one segment for each set of globs that can match together, by running them all at once over the characters that they name. */
final class GlobKinds {
    private static final String PLAIN = "xyzabcdefghijklmnopqrstuvw0123456789";
    private static final int IDEOGRAPHS = 0x4e00;
    private static final int WIDE_IDEOGRAPHS = 0x20000;

    private record Prefix(Positions positions, String text) {}

    // After the globs come the texts that may not serve as examples.
    private final List<int[]> shapes;
    private final int globs;
    private final IntConsumer work;
    private final WorkBudget memory = WorkBudget.ofSteps(2_000_000);

    private GlobKinds(Collection<String> globs, IntConsumer work) {
        this.shapes = Stream.concat(globs.stream(), Stream.of(".", ".."))
                .map(shape -> shape.codePoints().toArray())
                .collect(Collectors.toCollection(ArrayList::new));
        this.globs = globs.size();
        this.work = work;
    }

    /** Takes the globs' shapes. No example is empty, a dot segment or among the taken texts. */
    static Collection<String> examples(Collection<String> globs, Set<String> taken, IntConsumer work) {
        if (globs.stream().allMatch("*"::equals)) {
            String text = "x";
            while (taken.contains(text)) {
                text += "x";
            }
            return List.of(text);
        }
        GlobKinds search = new GlobKinds(globs, work);
        while (true) {
            Collection<String> found = search.run();
            List<int[]> unfit = found.stream()
                    .filter(taken::contains)
                    .map(text -> text.codePoints().toArray())
                    .toList();
            if (unfit.isEmpty()) {
                return found;
            }
            search.shapes.addAll(unfit);
        }
    }

    private Collection<String> run() {
        IntStream.Builder start = IntStream.builder();
        IntStream.range(0, shapes.size()).forEach(shape -> enter(shape, 0, start));
        Map<List<Integer>, String> examples = new LinkedHashMap<>();
        Set<Positions> seen = new HashSet<>();
        Deque<Prefix> open = new ArrayDeque<>(List.of(new Prefix(Positions.of(start), "")));
        while (!open.isEmpty()) {
            Prefix prefix = open.remove();
            for (int symbol : symbolsAfter(prefix.positions())) {
                Positions next = step(prefix.positions(), symbol);
                if (seen.add(next)) {
                    String text = prefix.text() + Character.toString(symbol);
                    memory.accept(next.cost() + text.length());
                    List<Integer> matching = next.stream()
                            .filter(at -> Positions.stepOf(at) == shapes.get(Positions.ownerOf(at)).length)
                            .mapToObj(Positions::ownerOf)
                            .toList();
                    if (matching.stream().allMatch(shape -> shape < globs)) {
                        examples.putIfAbsent(matching, text);
                    }
                    open.add(new Prefix(next, text));
                }
            }
        }
        return examples.values();
    }

    /** Those that some shape waits for, and one of each width that none does. */
    private int[] symbolsAfter(Positions positions) {
        Set<Integer> named = positions.stream()
                .map(at -> symbolAt(Positions.ownerOf(at), Positions.stepOf(at)))
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
        IntStream narrow = IntStream.concat(PLAIN.chars(), IntStream.iterate(IDEOGRAPHS, c -> c + 1))
                .filter(c -> !named.contains(c))
                .limit(1);
        IntStream wide = IntStream.iterate(WIDE_IDEOGRAPHS, c -> c + 1)
                .filter(c -> !named.contains(c))
                .limit(named.contains((int) '?') ? 1 : 0);
        IntStream awaited = named.stream().mapToInt(c -> c).filter(c -> c >= 0 && c != '*' && c != '?');
        return IntStream.concat(IntStream.concat(narrow, awaited), wide).toArray();
    }

    private int symbolAt(int shape, int step) {
        return step < shapes.get(shape).length ? shapes.get(shape)[step] : -1;
    }

    private Positions step(Positions positions, int symbol) {
        work.accept(positions.cost());
        IntStream.Builder next = IntStream.builder();
        positions.stream().forEach(at -> {
            int shape = Positions.ownerOf(at);
            int step = Positions.stepOf(at);
            int wanted = symbolAt(shape, step);
            if (wanted == '*') {
                enter(shape, step, next);
            } else if (wanted == '?'
                    && Character.charCount(symbol) == 2
                    && Arrays.stream(shapes.get(shape)).noneMatch(c -> c == '*')) {
                // As in Glob, a ? takes half of such a character where there is no star.
                if (symbolAt(shape, step + 1) == '?') {
                    enter(shape, step + 2, next);
                }
            } else if (wanted == '?' || wanted == symbol) {
                enter(shape, step + 1, next);
            }
        });
        return Positions.of(next);
    }

    private void enter(int shape, int step, IntStream.Builder positions) {
        positions.add(Positions.at(shape, step));
        if (symbolAt(shape, step) == '*') {
            enter(shape, step + 1, positions);
        }
    }
}
